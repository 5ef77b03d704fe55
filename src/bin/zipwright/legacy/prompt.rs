//! Questions for the user. They go to standard error, so they show whatever is redirected.

use std::fmt::Display;
use std::io::{self, BufRead, IsTerminal, Read, Write};

use zipwright::{Password, PasswordRequest};

use crate::terminal::Escaped;
use crate::{interrupt, password};

/// Asks, and gives the next line of standard input without its end. `None` if there is none.
pub fn line(question: impl Display) -> Option<String> {
    // The answer may come from a script, whether or not the question could be shown.
    let _ = write!(io::stderr(), "{}", Escaped(question));
    let mut answer = Vec::new();
    let count = interrupt::suspended(|| io::stdin().lock().read_until(b'\n', &mut answer)).ok()?;
    (count > 0).then(|| String::from_utf8_lossy(&answer).trim_end_matches(['\r', '\n']).to_owned())
}

/// One line from a terminal, or all that a file or a pipe holds, less the white space at its end.
pub fn text(question: &str) -> Option<Vec<u8>> {
    if io::stdin().is_terminal() {
        return line(question).map(String::into_bytes);
    }
    let mut text = Vec::new();
    interrupt::suspended(|| io::stdin().read_to_end(&mut text)).ok()?;
    Some(text.trim_ascii_end().to_vec()).filter(|_| !text.is_empty())
}

/// A password from the terminal, even where standard input is something else.
pub fn password(question: &str) -> Option<Password> {
    interrupt::suspended(|| password::ask(question)).ok()
}

/// A password for new entries, typed twice.
pub fn new_password() -> Result<Password, &'static str> {
    let typed = password("Password: ").ok_or("there is no terminal to ask for the password at")?;
    if typed == Password::text("") {
        return Err("the password is empty");
    }
    password("The same again: ").filter(|again| *again == typed).ok_or("the two passwords differ")
}

/// A password callback that allows three tries.
pub fn password_for(request: &PasswordRequest<'_>) -> Option<Password> {
    match request.attempt {
        0 if request.name.is_empty() => password("Password: "),
        0 => password(&format!("Password for {}: ", Escaped(request.name))),
        1 | 2 => password("Wrong password. Try again: "),
        _ => None,
    }
}
