//! Entries encrypted to a certificate, and the identities that open them.

use crate::support::locked::PASSWORD;
use crate::support::peer;
use crate::support::sealed::{Seal, identity_path, identity_pem, openssl};
use crate::support::shape::{self, Shape, stored};
use std::sync::{Arc, Mutex};
use zipwright::{Archive, Error, ErrorKind, Identity, KeyPadding, Password, Result};

fn identity() -> Identity {
    Identity::open(identity_path(), Some(&Password::text("secret"))).unwrap()
}

/// `None` without OpenSSL.
fn archive(flags: u16) -> Option<Archive> {
    peer::tool("openssl")?;
    let seal = Seal::by_certificate(flags);
    let members = ["a", "b"].map(|name| seal.member(stored(name, "contents")));
    Some(shape::open(Shape::of(&members).bytes()).unwrap())
}

fn outcome(archive: &Archive, identity: Option<Identity>) -> Result<(), ErrorKind> {
    archive.set_identity(identity);
    archive.entries().try_for_each(|entry| {
        assert_eq!(entry.read_to_vec().map_err(|error| error.kind())?, b"contents");
        Ok(())
    })
}

fn stranger() -> Identity {
    Identity::from_bytes(&new_key(&["genrsa", "1024"]), None).unwrap()
}

fn new_key(words: &[&str]) -> Vec<u8> {
    peer::run(peer::tool("openssl").unwrap().args(words))
}

#[test]
fn each_padding_and_kind_of_master_key_is_unwrapped() {
    for flags in [0x0002, 0x0102, 0x4002, 0x4102] {
        let Some(archive) = archive(flags) else { return };
        assert_eq!(outcome(&archive, Some(identity())), Ok(()), "{flags:#x}");
    }
}

#[test]
fn a_missing_and_a_wrong_identity_have_their_own_statuses() {
    let Some(archive) = archive(0x4102) else { return };
    archive.set_password(Some(Password::text(PASSWORD)));
    assert_eq!(outcome(&archive, None), Err(ErrorKind::IdentityNeeded));
    assert_eq!(outcome(&archive, Some(stranger())), Err(ErrorKind::WrongIdentity));
}

#[test]
fn either_secret_opens_an_entry_that_takes_both() {
    let Some(archive) = archive(0x4103) else { return };
    assert_eq!(outcome(&archive, None), Err(ErrorKind::PasswordNeeded));
    assert_eq!(outcome(&archive, Some(stranger())), Err(ErrorKind::WrongIdentity));
    assert_eq!(outcome(&archive, Some(identity())), Ok(()));
    archive.set_password(Some(Password::text(PASSWORD)));
    assert_eq!(outcome(&archive, Some(stranger())), Ok(()));
}

#[test]
fn a_callback_is_offered_each_recipient_once() {
    let Some(archive) = archive(0x4102) else { return };
    let offers = Arc::new(Mutex::new(Vec::new()));
    let seen = offers.clone();
    let card = Identity::from_callback(move |wrapped| {
        seen.lock().unwrap().push((wrapped.key_hash.len(), wrapped.padding));
        let unwrap = "pkeyutl -decrypt -inkey identity.p12 -passin pass:secret";
        Ok((wrapped.ciphertext.len() == 256).then(|| openssl(unwrap, wrapped.ciphertext)))
    });
    assert_eq!(outcome(&archive, Some(card)), Ok(()));
    assert_eq!(*offers.lock().unwrap(), [(20, KeyPadding::Pkcs1); 2]);

    for len in [0, 24, 99] {
        let wrong = Identity::from_callback(move |_| Ok(Some(vec![7; len])));
        assert_eq!(outcome(&archive, Some(wrong)), Err(ErrorKind::WrongIdentity));
    }
    let removed = Identity::from_callback(|_| Err(Error::new(ErrorKind::Cancelled, "no card")));
    assert_eq!(outcome(&archive, Some(removed)), Err(ErrorKind::Cancelled));
}

#[test]
fn a_key_is_taken_from_each_kind_of_file() {
    let Some(archive) = archive(0x4102) else { return };
    let load = |bytes: &[u8], password: Option<&str>| {
        Identity::from_bytes(bytes, password.map(Password::text).as_ref()).map_err(|e| e.kind())
    };
    let pem = identity_pem();
    let dos = String::from_utf8_lossy(&pem).replace('\n', "\r\n").into_bytes();
    let pasted = String::from_utf8_lossy(&pem).replace('\n', " \n\n\t").into_bytes();
    let utf16 = Vec::from_iter([0xff, 0xfe].into_iter().chain(dos.iter().flat_map(|&b| [b, 0])));
    let forms =
        ["rsa -traditional", "rsa -traditional -outform DER", "pkcs12 -export -passout pass:"];
    for bytes in forms.map(|form| openssl(form, &pem)).iter().chain([&pem, &dos, &pasted, &utf16]) {
        assert_eq!(outcome(&archive, load(bytes, None).ok()), Ok(()));
        assert!(load(bytes, Some("not needed")).is_ok());
    }
    for form in ["pkcs8 -topk8", "pkcs8 -topk8 -outform DER", "pkcs12 -export -legacy"] {
        let bytes = openssl(&format!("{form} -passout pass:grün"), &pem);
        assert_eq!(outcome(&archive, load(&bytes, Some("grün")).ok()), Ok(()), "{form}");
        assert_eq!(load(&bytes, Some("blau")).err(), Some(ErrorKind::WrongPassword), "{form}");
        assert_eq!(load(&bytes, None).err(), Some(ErrorKind::PasswordNeeded), "{form}");
    }
    let old = openssl("rsa -traditional -aes128 -passout pass:secret", &pem);
    assert_eq!(load(&old, Some("secret")).err(), Some(ErrorKind::UnsupportedCipher));
    let elliptic = new_key(&["genpkey", "-algorithm", "ed25519"]);
    for useless in [&openssl("x509", &pem), &elliptic, &pem[..pem.len() - 99], b"", b"0\x82"] {
        assert_eq!(load(useless, None).err(), Some(ErrorKind::InvalidArgument));
    }
}
