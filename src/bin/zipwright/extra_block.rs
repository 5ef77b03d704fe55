//! Extra blocks as the user types them: `[local:|central:]ID[=DATA]`, in hexadecimal.

use zipwright::ExtraPlace;

/// The blocks of one ID, in one header or both.
#[derive(Clone)]
pub struct Target(pub ExtraPlace, pub u16);

pub fn target(text: &str) -> Result<Target, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let (place, id) = match text.split_once(':').map(|(place, id)| (place.trim(), id.trim())) {
        None => (ExtraPlace::Both, text.as_str()),
        Some(("local", id)) => (ExtraPlace::Local, id),
        Some(("central", id)) => (ExtraPlace::Central, id),
        Some(_) => return Err("expected local: or central: before the ID"),
    };
    let id = u16::from_str_radix(id.strip_prefix("0x").unwrap_or(id), 16);
    Ok(Target(place, id.map_err(|_| "expected an ID of up to four hexadecimal digits")?))
}

pub fn with_data(text: &str) -> Result<(Target, Vec<u8>), &'static str> {
    let (front, data) = text.split_once('=').ok_or("expected ID=DATA")?;
    let digits = data.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_digit(16));
    let digits = digits.collect::<Option<Vec<_>>>().filter(|digits| digits.len() % 2 == 0);
    let digits = digits.ok_or("expected two hexadecimal digits for each byte of the data")?;
    Ok((target(front)?, digits.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8).collect()))
}
