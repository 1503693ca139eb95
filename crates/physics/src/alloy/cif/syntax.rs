//! The syntax of a crystallographic information file: its data blocks, tags, loops and values.

use super::CifError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value<'a> {
    Text(&'a str),
    /// A bare `?`.
    Unknown,
    /// A bare `.`, which leaves the dictionary's default.
    Default,
}

#[derive(Default)]
pub(super) struct Block<'a> {
    pub name: &'a str,
    /// The tags with their values. A tag outside a loop has one value.
    pub items: Vec<Item<'a>>,
}

pub(super) struct Item<'a> {
    /// The tag in lower case, and with `_` in place of `.`.
    pub tag: String,
    pub values: Vec<Value<'a>>,
    /// Whether its loop ends in the middle of a row.
    pub is_ragged: bool,
}

impl Item<'_> {
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.values.iter().filter_map(|value| match value {
            Value::Text(text) => Some(*text),
            Value::Unknown | Value::Default => None,
        })
    }
}

enum Token<'a> {
    Block(&'a str),
    Loop,
    Tag(&'a str),
    Value(Value<'a>),
}

/// The data blocks of a file. Only the tags that are `wanted` are kept, since a file may hold
/// millions of reflections.
pub(super) fn blocks(
    text: &str,
    wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Block<'_>>, CifError> {
    let mut tokens = Tokens { rest: text, is_at_line_start: true, has_unclosed_text: false };
    let mut stream = tokens.by_ref().peekable();
    let mut blocks = Vec::new();
    let mut block = Block::default();
    while let Some(token) = stream.next() {
        let (mut tags, is_loop) = match token {
            Token::Block(name) => {
                blocks.push(std::mem::replace(&mut block, Block { name, items: Vec::new() }));
                blocks.pop_if(|block| block.items.is_empty());
                continue;
            }
            Token::Value(_) => continue,
            Token::Tag(tag) => (vec![tag], false),
            Token::Loop => (Vec::new(), true),
        };
        while let Some(Token::Tag(tag)) =
            stream.next_if(|next| is_loop && matches!(next, Token::Tag(_)))
        {
            tags.push(tag);
        }
        let item = |tag: &&str| {
            let tag = tag.to_lowercase().replace('.', "_");
            wanted(&tag).then(|| Item { tag, values: Vec::new(), is_ragged: false })
        };
        let mut columns: Vec<_> = tags.iter().map(item).collect();
        let mut count = 0;
        while let Some(Token::Value(value)) = stream.next_if(|next| matches!(next, Token::Value(_)))
        {
            if let Some(Some(item)) = columns.get_mut(count % tags.len().max(1)) {
                item.values.push(value);
            }
            count += 1;
        }
        let is_ragged = if is_loop { !count.is_multiple_of(tags.len()) } else { count > 1 };
        block.items.extend(columns.into_iter().flatten().map(|item| Item { is_ragged, ..item }));
    }
    blocks.push(block);
    if tokens.has_unclosed_text { Err(CifError::UnclosedText) } else { Ok(blocks) }
}

struct Tokens<'a> {
    rest: &'a str,
    is_at_line_start: bool,
    has_unclosed_text: bool,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        self.skip_blanks_and_comments();
        let is_at_line_start = std::mem::take(&mut self.is_at_line_start);
        let text = match self.rest.chars().next()? {
            ';' if is_at_line_start => self.take_fenced(";", "\n;"),
            _ if self.rest.starts_with("\"\"\"") => self.take_fenced("\"\"\"", "\"\"\""),
            _ if self.rest.starts_with("'''") => self.take_fenced("'''", "'''"),
            quote @ ('\'' | '"') => Some(self.take_quoted(quote)),
            _ => return Some(self.take_bare()),
        };
        Some(Token::Value(Value::Text(text?)))
    }
}

impl<'a> Tokens<'a> {
    fn take_up_to(&mut self, end: Option<usize>) -> &'a str {
        let (taken, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skip_blanks_and_comments(&mut self) {
        loop {
            let blanks = self.take_up_to(self.rest.find(|letter: char| !letter.is_whitespace()));
            if !blanks.is_empty() {
                self.is_at_line_start = blanks.ends_with('\n');
            }
            if !self.rest.starts_with('#') {
                return;
            }
            self.take_up_to(self.rest.find('\n'));
        }
    }

    /// A text that may run over several lines.
    fn take_fenced(&mut self, opening: &str, closing: &str) -> Option<&'a str> {
        let Some((text, rest)) = self.rest[opening.len()..].split_once(closing) else {
            self.has_unclosed_text = true;
            return None;
        };
        self.rest = rest;
        Some(text)
    }

    /// A text in quotes. A quote closes only before a blank, so that 'B19'' is B19'. A line's end
    /// closes it too.
    fn take_quoted(&mut self, quote: char) -> &'a str {
        let inside = &self.rest[1..];
        let closes = |&(at, letter): &(usize, char)| {
            let ends_word = || inside[at + 1..].chars().next().is_none_or(char::is_whitespace);
            letter == '\n' || (letter == quote && ends_word())
        };
        let end = inside.char_indices().find(closes).map_or(inside.len(), |(at, _)| at);
        self.rest = inside[end..].strip_prefix(quote).unwrap_or(&inside[end..]);
        &inside[..end]
    }

    fn take_bare(&mut self) -> Token<'a> {
        let word = self.take_up_to(self.rest.find(char::is_whitespace));
        match word.split_at_checked("data_".len()) {
            Some((start, name)) if start.eq_ignore_ascii_case("data_") => Token::Block(name),
            _ if word.eq_ignore_ascii_case("loop_") => Token::Loop,
            _ if word.starts_with('_') => Token::Tag(word),
            _ if word == "?" => Token::Value(Value::Unknown),
            _ if word == "." => Token::Value(Value::Default),
            _ => Token::Value(Value::Text(word)),
        }
    }
}
