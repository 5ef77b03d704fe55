//! `--identity` and `--cipher`.

use crate::support::command::{exits_with, zipwright};
use crate::support::sealed::identity_path;
use crate::support::{peer, project_path, reference};

#[test]
fn an_identity_opens_an_encrypted_directory() {
    let mut command = zipwright("cat", project_path("c-tests/certificate/recipient.zip"));
    assert!(exits_with(3, command.arg("letter.txt")).stderr.contains("give --identity"));
    assert!(exits_with(3, command.arg("--identity").arg(identity_path())).stderr.contains(".p12"));
    assert_eq!(exits_with(0, command.args(["--password", "secret"])).stdout, "contents");
}

#[test]
fn seven_zip_decrypts_what_create_encrypts() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("made.zip");
    for cipher in [None, Some("aes128"), Some("zipcrypto"), Some("pkware-aes256")] {
        let mut create = zipwright("create", &path);
        create.current_dir(reference::path("originals")).args(["NOTICE.TXT", "--password", "pw"]);
        exits_with(0, create.args(cipher.map(|cipher| format!("--cipher={cipher}"))));
        let listed = exits_with(0, zipwright("list", &path).arg("--json")).stdout;
        assert!(listed.contains(&format!("\"{}\"", cipher.unwrap_or("aes256"))), "{listed}");
        let Some(mut seven) = peer::tool("7zz") else { return };
        let plain = peer::run(seven.args(["x", "-so", "-ppw"]).arg(&path));
        assert!(plain == reference::original("NOTICE.TXT"), "{cipher:?}");
    }
}
