//! Finding entries by name, both before and after the table is built.

use crate::support::{seeded, shape::*};
use proptest::prelude::*;

#[test]
fn case_is_ignored_only_on_request_and_an_exact_match_wins() {
    let members = ["readme", "README", "Größe/ΟΔΟΣ.txt"].map(|name| stored(name, ""));
    let archive = open(Shape::of(&members).bytes()).unwrap();
    for _ in 0..3 {
        let index = |name| archive.find_ignoring_case(name).map(|entry| entry.index());
        assert_eq!(index("readme"), Some(0));
        assert_eq!(index("ReadMe"), Some(1));
        assert_eq!(index("GRÖßE/οδος.TXT"), Some(2));
        assert_eq!(index("read"), None);
        assert!(archive.find("ReadMe").is_none());
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn find_gives_the_last_entry_of_a_name(
        names in prop::collection::vec("[abé/]{0,3}", 0..30),
        wanted in prop::collection::vec("[abé/]{0,3}", 1..6),
    ) {
        let members: Vec<_> = names.iter().map(|name| stored(name, "")).collect();
        let archive = open(Shape::of(&members).bytes()).unwrap();
        for name in &wanted {
            let found = archive.find(name).map(|entry| entry.index());
            prop_assert_eq!(found, names.iter().rposition(|other| other == name));
        }
    }
}
