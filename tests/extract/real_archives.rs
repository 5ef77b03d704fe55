//! Archives that other tools wrote.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use zipwright::{Archive, ErrorKind, ExtractOptions, OpenOptions, Password, VerifyOptions};

use crate::fixture::*;
use crate::support::{peer, reference};

#[test]
fn the_classic_reference_archives_extract_and_verify() {
    for case in reference::classic() {
        let password = Password::text(case.password.as_deref().unwrap_or("unused"));
        let archive = OpenOptions::new().password(password).open(&case.path).unwrap();
        let site = Site::new();
        archive.verify(VerifyOptions::new()).unwrap().into_result().unwrap();
        archive.extract(&site.out, ExtractOptions::new()).unwrap().into_result().unwrap();
        case.assert_extracted(&site.out);
    }
}

#[test]
fn without_the_password_no_file_appears() {
    let archive = Archive::open(reference::path("pkzip-2.04c-password.zip")).unwrap();
    let site = Site::new();
    let report = archive.extract(&site.out, ExtractOptions::new()).unwrap();
    assert!(!report.is_ok());
    for failure in report.failures() {
        assert_eq!(failure.error.kind(), ErrorKind::PasswordNeeded);
        assert!(!site.out.join(failure.error.entry().unwrap()).exists());
    }
}

#[test]
fn a_tree_packed_by_info_zip_comes_back_as_it_was() {
    let Some(mut zip) = peer::tool("zip") else { return };
    let (source, copy) = (Site::new(), Site::new());
    let names = ["bin", "bin/tool", "empty", "l"];
    fs::create_dir(source.out.join("bin")).unwrap();
    fs::create_dir(source.out.join("empty")).unwrap();
    fs::write(source.out.join("bin/tool"), "echo ".repeat(100)).unwrap();
    fs::set_permissions(source.out.join("bin/tool"), PermissionsExt::from_mode(0o500)).unwrap();
    source.put_link("l", "bin/tool");
    peer::run(zip.current_dir(&source.out).args(["-qry", "../tree.zip", "."]));

    let archive = Archive::open(source.out.join("../tree.zip")).unwrap();
    assert_eq!(archive.extract(&copy.out, ExtractOptions::new()).unwrap().succeeded(), 4);
    assert_eq!(copy.listing(), source.listing());
    let describe = |site: &Site| names.map(|name| (site.mode(name), site.status(name).mtime()));
    assert_eq!(describe(&copy), describe(&source));
}
