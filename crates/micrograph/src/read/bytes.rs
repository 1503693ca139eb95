//! Numbers and text in a file that may be cut off anywhere.

use super::decoded::ReadError;

/// How one number is stored, with its size in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    Unsigned(usize),
    Signed(usize),
    Float(usize),
}

impl Number {
    pub fn size(self) -> usize {
        let (Self::Unsigned(size) | Self::Signed(size) | Self::Float(size)) = self;
        size
    }

    /// The number at this index of an array, which must hold it.
    pub fn at(self, bytes: &[u8], index: usize, order: ByteOrder) -> f64 {
        let bits = order.unsigned(&bytes[index * self.size()..][..self.size()]);
        match self {
            Self::Unsigned(_) => bits as f64,
            Self::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub fn unsigned(self, bytes: &[u8]) -> u64 {
        let push = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, push),
            Self::Big => bytes.iter().fold(0, push),
        }
    }

    pub fn write(self, number: u64, bytes: &mut [u8]) {
        bytes.copy_from_slice(&number.to_le_bytes()[..bytes.len()]);
        if self == Self::Big {
            bytes.reverse();
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub bytes: &'a [u8],
    pub position: u64,
    pub order: ByteOrder,
}

impl<'a> Reader<'a> {
    pub fn take(&mut self, count: u64) -> Result<&'a [u8], ReadError> {
        let end = self.position.saturating_add(count);
        if end > self.bytes.len() as u64 {
            return Err(ReadError::cut_off());
        }
        let taken = &self.bytes[self.position as usize..end as usize];
        self.position = end;
        Ok(taken)
    }

    pub fn unsigned(&mut self, size: u64) -> Result<u64, ReadError> {
        Ok(self.order.unsigned(self.take(size)?))
    }
}

/// `bytes` read as UTF-8, or else as Latin-1, in which microscopes write their µ. UTF-16 loses its
/// zeros, and so reads too.
pub(super) fn text(bytes: &[u8]) -> String {
    let bytes: Vec<_> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
}
