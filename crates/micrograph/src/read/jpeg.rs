//! Whether a JPEG holds all of its picture. The decoder would fill the rest with grey, and say nothing.
//!
//! The decoder's strict mode does not help: it accepts a file that was cut off and then given its
//! end mark, as a program for recovering files may leave it.

// The markers of segments, each of which follows a byte 0xff.
const BASELINE_FRAME: u8 = 0xc0;
const PROGRESSIVE_FRAME: u8 = 0xc2;
const HUFFMAN_TABLES: u8 = 0xc4;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
const RESTART_INTERVAL: u8 = 0xdd;

/// For each 16 bits that may come next, the length of the Huffman code they start with, and its symbol.
type Codes = Vec<(u8, u8)>;

#[derive(Default)]
struct Header<'a> {
    frame: &'a [u8],
    is_sequential: bool,
    /// Four tables for the blocks' means, and then four for their other coefficients.
    tables: [Codes; 8],
    has_restarts: bool,
}

pub(super) fn is_whole(bytes: &[u8]) -> bool {
    let mut rest = &bytes[2..];
    let mut header = Header::default();
    // The segments before the scan are stepped over, since they may hold a whole thumbnail.
    loop {
        rest = match rest {
            [] => return false,
            [0xff, marker @ 0xc0..=0xfe, high, low, ..] => {
                let end = 2 + usize::from(u16::from_be_bytes([*high, *low]));
                let Some((segment, after)) = rest.split_at_checked(end) else { return false };
                let body = segment.get(4..).unwrap_or_default();
                match *marker {
                    // A header that makes no sense here is left for the decoder to judge.
                    START_OF_SCAN => {
                        return after.array_windows().any(|pair| *pair == [0xff, END_OF_IMAGE])
                            && header.is_filled_by(body, after).unwrap_or(true);
                    }
                    BASELINE_FRAME..=PROGRESSIVE_FRAME => {
                        header.frame = body;
                        header.is_sequential = *marker != PROGRESSIVE_FRAME;
                    }
                    HUFFMAN_TABLES => header.add_tables(body),
                    RESTART_INTERVAL => header.has_restarts = body != [0, 0],
                    _ => {}
                }
                after
            }
            [_, after @ ..] => after,
        };
    }
}

impl Header<'_> {
    fn add_tables(&mut self, mut body: &[u8]) {
        while let Some(([name, counts @ ..], rest)) = body.split_first_chunk::<17>() {
            let total = counts.iter().map(|&count| usize::from(count)).sum();
            let Some((symbols, rest)) = rest.split_at_checked(total) else { return };
            let lengths = (1..=16_u8)
                .zip(counts)
                .flat_map(|(length, &count)| std::iter::repeat_n(length, count.into()));
            let codes = lengths.zip(symbols).flat_map(|(length, &symbol)| {
                std::iter::repeat_n((length, symbol), 1 << (16 - length))
            });
            self.tables[usize::from((name >> 4 & 1) * 4 + (name & 3))] =
                codes.take(1 << 16).collect();
            body = rest;
        }
    }

    /// Whether the first scan has a code for each of its blocks of 8 × 8 pixels.
    fn is_filled_by(&self, scan: &[u8], data: &[u8]) -> Option<bool> {
        let ([_, h1, h0, w1, w0, _], components) = self.frame.split_first_chunk()?;
        let size = [[*w1, *w0], [*h1, *h0]].map(|side| usize::from(u16::from_be_bytes(side)));
        let sampling = |[_, both, _]: &[u8; 3]| [both >> 4, both & 15].map(usize::from);
        let components = components.as_chunks::<3>().0;
        let finest = [0, 1].map(|axis| {
            components.iter().map(|component| sampling(component)[axis]).fold(1, usize::max)
        });
        // The tables of each block in a unit, which is the group of blocks that repeats.
        let mut unit = Vec::new();
        let mut units = 0;
        let members = scan.get(1..)?.as_chunks::<2>().0.get(..usize::from(*scan.first()?))?;
        for [id, tables] in members {
            let own = sampling(components.iter().find(|component| component[0] == *id)?);
            let (blocks, share) =
                if members.len() == 1 { (1, own) } else { (own[0] * own[1], [1, 1]) };
            let along = |axis: usize| (size[axis] * share[axis]).div_ceil(8 * finest[axis]);
            units = along(0).saturating_mul(along(1));
            let tables = [tables >> 4 & 3, 4 + (tables & 3)];
            unit.extend(std::iter::repeat_n(
                tables.map(|at| &self.tables[usize::from(at)]),
                blocks,
            ));
        }
        let (stream, restarts) = unstuffed(data);
        let mut restarts = restarts.into_iter().peekable();
        let mut bit = 0;
        // The first scan of a progressive JPEG holds only each block's mean.
        let coefficients = if self.is_sequential { 64 } else { 1 };
        for _ in 0..units {
            for [mean, others] in &unit {
                let mut coefficient = 0;
                while coefficient < coefficients {
                    if bit >= 8 * stream.len() {
                        return Some(false);
                    }
                    let byte = |at| u32::from(stream.get(bit / 8 + at).copied().unwrap_or(0));
                    let next = (byte(0) << 16 | byte(1) << 8 | byte(2)) >> (8 - bit % 8) & 0xffff;
                    let table = if coefficient == 0 { mean } else { others };
                    let Some(&(length, symbol)) = table.get(next as usize) else {
                        // The ones that pad the last byte are no code.
                        return (bit + 16 > 8 * stream.len()).then_some(false);
                    };
                    bit += usize::from(length + (symbol & 15));
                    let ends_block = coefficient > 0 && symbol & 15 == 0 && symbol != 0xf0;
                    coefficient += if ends_block { 64 } else { 1 + (symbol >> 4) };
                }
            }
            // Before a restart, the last byte is padded with ones. No code consists only of ones.
            let spare = (8 - bit % 8) % 8;
            let is_padded =
                stream.get(bit / 8).is_some_and(|byte| byte.trailing_ones() as usize >= spare);
            if self.has_restarts && is_padded && restarts.next_if_eq(&bit.div_ceil(8)).is_some() {
                bit += spare;
            }
        }
        Some(true)
    }
}

/// A scan's bytes without its markers, and the places in them where it restarts.
fn unstuffed(mut data: &[u8]) -> (Vec<u8>, Vec<usize>) {
    let mut stream = Vec::with_capacity(data.len());
    let mut restarts = Vec::new();
    loop {
        data = match data {
            [0xff, 0, rest @ ..] => {
                stream.push(0xff);
                rest
            }
            [0xff, 0xd0..=0xd7, rest @ ..] => {
                restarts.push(stream.len());
                rest
            }
            [0xff, 0xff, ..] => &data[1..],
            [] | [0xff, ..] => return (stream, restarts),
            [byte, rest @ ..] => {
                stream.push(*byte);
                rest
            }
        };
    }
}
