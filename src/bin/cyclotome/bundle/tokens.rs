//! Just enough of Rust's lexical grammar for the library's own source, which has no character literal, raw string or
//! block comment in the files that are bundled.

/// A word, a string, a `// bundle:` marker, or one punctuation character.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    /// Whether a blank came before it.
    pub spaced: bool,
}

impl<'a> Token<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, spaced: false }
    }
}

fn is_word(symbol: char) -> bool {
    symbol.is_alphanumeric() || symbol == '_'
}

pub fn tokens(source: &str) -> Vec<Token<'_>> {
    let (mut all, mut rest) = (Vec::new(), source);
    while let Some(first) = rest.trim_start().chars().next() {
        let spaced = rest.starts_with(char::is_whitespace);
        rest = rest.trim_start();
        let len = match first {
            '/' if rest.starts_with("//") => rest.find(['\r', '\n']),
            '"' => rest
                .match_indices('"')
                .skip(1)
                .find(|&(index, _)| !rest[..index].ends_with('\\'))
                .map(|(index, _)| index + 1),
            _ if is_word(first) => rest.find(|symbol| !is_word(symbol)),
            _ => Some(first.len_utf8()),
        };
        let text;
        (text, rest) = rest.split_at(len.unwrap_or(rest.len()));
        if !text.starts_with("//") || text.starts_with("// bundle:") {
            all.push(Token { text, spaced });
        }
    }
    all
}

/// Whether `token` would change its meaning straight after the character `last`.
pub fn would_join(last: char, token: Token) -> bool {
    let first = token.text.chars().next().unwrap_or(' ');
    let operators = ["<-", "<<", ">>", ">=", "<=", "&&", "||", "==", "::", "..", "/*", "!=", "&=", "|=", "*=", "=>"];
    (is_word(last) && (is_word(first) || "\"'#".contains(first)))
        || (token.spaced && operators.contains(&&*String::from_iter([last, first])))
}

/// Each token with the depth of brackets after it.
fn depths<'a>(tokens: &'a [Token]) -> impl Iterator<Item = (&'a str, i32)> {
    tokens.iter().scan(0, |depth, token| {
        *depth += matches!(token.text, "(" | "[" | "{") as i32 - matches!(token.text, ")" | "]" | "}") as i32;
        Some((token.text, *depth))
    })
}

/// Skips one item or statement.
pub fn after_item<'a, 'b>(tokens: &'a [Token<'b>]) -> &'a [Token<'b>] {
    let rest =
        &tokens[depths(tokens).position(|step| matches!(step, (";" | "}", 0))).map_or(tokens.len(), |end| end + 1)..];
    if rest.first().is_some_and(|token| token.text == ";") { &rest[1..] } else { rest }
}

/// Skips to the bracket that closes the current block.
pub fn at_block_end<'a, 'b>(tokens: &'a [Token<'b>]) -> &'a [Token<'b>] {
    &tokens[depths(tokens).position(|(_, depth)| depth < 0).unwrap_or(tokens.len())..]
}
