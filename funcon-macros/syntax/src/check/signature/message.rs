//! Error messages that are put together at compile time, where there is no `format!`.

const CAPACITY: usize = 768;

/// A message under construction. One that grows too long is cut short.
pub(super) struct Message {
    bytes: [u8; CAPACITY],
    length: usize,
}

pub(super) type Verdict = Result<(), Message>;

impl Message {
    pub(super) const fn of(parts: &[&str]) -> Self {
        Self { bytes: [0; CAPACITY], length: 0 }.and(parts)
    }

    pub(super) const fn and(mut self, mut parts: &[&str]) -> Self {
        while let [part, more @ ..] = parts {
            let mut bytes = part.as_bytes();
            while let [byte, rest @ ..] = bytes {
                self.push(*byte);
                bytes = rest;
            }
            parts = more;
        }
        self
    }

    pub(super) const fn number(mut self, number: usize) -> Self {
        if number >= 10 {
            self = self.number(number / 10);
        }
        self.push(b"0123456789"[number % 10]);
        self
    }

    const fn push(&mut self, byte: u8) {
        if self.length < CAPACITY {
            self.bytes[self.length] = byte;
            self.length += 1;
        }
    }

    pub(super) const fn as_str(&self) -> &str {
        let mut bytes = self.bytes.split_at(self.length).0;
        loop {
            match str::from_utf8(bytes) {
                Ok(text) => return text,
                Err(cut) => bytes = bytes.split_at(cut.valid_up_to()).0,
            }
        }
    }
}

/// Turns a mistake into a compile error at the caller's caller.
#[track_caller]
pub(super) const fn report(verdict: &Verdict) {
    if let Err(message) = verdict {
        panic!("{}", message.as_str());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_message_is_cut_between_characters() {
        let long = "é".repeat(CAPACITY);
        let message = Message::of(&["a", &long]).number(120);
        assert_eq!(message.as_str(), format!("a{}", "é".repeat(CAPACITY / 2 - 1)));
    }
}
