//! Rust's lexical grammar, and ways to step through tokens. The source is known to compile.

/// A word, a lifetime, a literal, `::`, `->`, `=>`, `..`, or one other punctuation character.
#[derive(Clone, Copy)]
pub struct Token {
    pub text: &'static str,
    /// Whether a blank came before it.
    pub spaced: bool,
    /// Whether it is the name in the definition of a method. The parser sets this.
    pub defines_method: bool,
}

impl Token {
    pub fn new(text: &'static str) -> Self {
        Self { text, spaced: false, defines_method: false }
    }
}

pub fn is_word_char(symbol: char) -> bool {
    symbol.is_alphanumeric() || symbol == '_'
}

/// Whether `text` is an identifier or a keyword.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_numeric()) && text.chars().all(is_word_char)
}

pub fn is_capitalized(text: &str) -> bool {
    text.starts_with(char::is_uppercase)
}

/// Splits `source` into tokens, and drops its comments.
pub fn lex(mut source: &'static str) -> Vec<Token> {
    let (mut tokens, mut spaced) = (Vec::new(), false);
    while let Some(first) = source.chars().next() {
        let text;
        (text, source) = source.split_at(token_len(source, first));
        let blank = first.is_whitespace() || text.starts_with("//") || text.starts_with("/*");
        if !blank {
            tokens.push(Token { spaced, ..Token::new(text) });
        }
        spaced = blank;
    }
    tokens
}

fn token_len(source: &str, first: char) -> usize {
    let word_len = |text: &str| text.find(|symbol| !is_word_char(symbol)).unwrap_or(text.len());
    let (word, rest) = source.split_at(word_len(source));
    let hashes = rest.len() - rest.trim_start_matches('#').len();
    match (word, first) {
        ("r" | "br" | "cr", _) if rest[hashes..].starts_with('"') => {
            let (start, close) = (word.len() + hashes + 1, format!("\"{}", &rest[..hashes]));
            start + source[start..].find(&close).expect("a raw string ends") + close.len()
        }
        ("" | "b" | "c", _) if rest.starts_with('"') => word.len() + quoted_len(rest, '"'),
        ("" | "b", _) if rest.starts_with('\'') => match word_len(&rest[1..]) {
            lifetime if lifetime > 0 && !rest[1 + lifetime..].starts_with('\'') => 1 + lifetime,
            _ => word.len() + quoted_len(rest, '\''),
        },
        ("", '/') if source.starts_with("//") => source.find('\n').unwrap_or(source.len()),
        ("", '/') if source.starts_with("/*") => block_comment_len(source.as_bytes()),
        ("", _) if ["::", "->", "=>", ".."].iter().any(|pair| source.starts_with(pair)) => 2,
        ("", _) => first.len_utf8(),
        _ => word.len(),
    }
}

fn quoted_len(source: &str, quote: char) -> usize {
    let mut escaped = false;
    let closes = |symbol| {
        let closes = symbol == quote && !escaped;
        escaped = symbol == '\\' && !escaped;
        closes
    };
    source[1..].find(closes).expect("a literal ends") + 2
}

fn block_comment_len(source: &[u8]) -> usize {
    let mut len = 2;
    while !source[len..].starts_with(b"*/") {
        len += if source[len..].starts_with(b"/*") { block_comment_len(&source[len..]) } else { 1 };
    }
    len + 2
}

/// The text at `index`, which is empty out of bounds.
pub fn text_at(tokens: &[Token], index: usize) -> &'static str {
    tokens.get(index).map_or("", |token| token.text)
}

/// The texts of `N` tokens from `start` on, to match against a pattern.
pub fn texts<const N: usize>(tokens: &[Token], start: usize) -> [&'static str; N] {
    std::array::from_fn(|i| text_at(tokens, start.wrapping_add(i)))
}

/// Steps over the token at `start`, or the whole group if it opens a bracket or a turbofish.
pub fn step(tokens: &[Token], start: usize) -> usize {
    match texts(tokens, start) {
        ["(" | "[" | "{", _] => seek(tokens, start + 1, &[]) + 1,
        ["::", "<"] => after_generics(tokens, start + 1),
        _ => start + 1,
    }
}

/// Finds the first of `stops` outside any group, or else the end of the group that `start` lies in.
pub fn seek(tokens: &[Token], mut start: usize, stops: &[&str]) -> usize {
    while !matches!(text_at(tokens, start), "" | ")" | "]" | "}") && !stops.contains(&tokens[start].text) {
        start = step(tokens, start);
    }
    start
}

/// Like `seek`, but also passes the stop, or the group that it opens.
pub fn seek_past(tokens: &[Token], start: usize, stops: &[&str]) -> usize {
    let stop = seek(tokens, start, stops);
    if stops.contains(&text_at(tokens, stop)) { step(tokens, stop) } else { stop }
}

/// Steps over `<...>`, if that is at `start`.
pub fn after_generics(tokens: &[Token], start: usize) -> usize {
    if text_at(tokens, start) != "<" {
        return start;
    }
    let mut next = seek(tokens, start + 1, &["<", ">"]);
    while text_at(tokens, next) == "<" {
        next = seek(tokens, after_generics(tokens, next), &["<", ">"]);
    }
    next + 1
}

/// Steps over the attributes and qualifiers of the item at `start`, to a keyword such as `fn`.
pub fn keyword(tokens: &[Token], start: usize) -> usize {
    match texts(tokens, start) {
        ["#", "["] | ["pub", "("] => keyword(tokens, step(tokens, start + 1)),
        ["pub", _] | ["const" | "unsafe", "fn" | "unsafe" | "impl" | "trait"] => keyword(tokens, start + 1),
        _ => start,
    }
}

/// Finds the end of the item, statement, field, variant or match arm at `start`.
pub fn element_end(tokens: &[Token], start: usize) -> usize {
    let start = keyword(tokens, start);
    match text_at(tokens, start) {
        "use" | "const" | "static" | "type" | "let" => seek_past(tokens, start, &[";"]),
        "fn" | "impl" | "trait" | "struct" | "enum" | "mod" => seek_past(tokens, start, &[";", "{"]),
        _ => {
            let end = seek_past(tokens, start, &[";", ",", "{"]);
            match [tokens[end - 1].text, text_at(tokens, end)] {
                ["}", "else" | "=>" | "=" | "if" | "." | "?" | "," | ";"] if goes_on(tokens, end) => {
                    element_end(tokens, end)
                }
                _ => end,
            }
        }
    }
}

/// Tells the guard of an arm, after a pattern in braces, from a new `if` statement after a block.
fn goes_on(tokens: &[Token], next: usize) -> bool {
    tokens[next].text != "if" || text_at(tokens, seek(tokens, next, &["=>", "{"])) == "=>"
}

/// The path that ends at `last`, such as `["crate", "word", "Modulus"]`.
pub fn path_to(tokens: &[Token], last: usize) -> Vec<&'static str> {
    let mut path = if last >= 2 && tokens[last - 1].text == "::" { path_to(tokens, last - 2) } else { Vec::new() };
    path.push(tokens[last].text);
    path
}

/// Whether the name at `index` is looked up in a type, as in `x.name()` and `Type::name`.
pub fn is_member(tokens: &[Token], index: usize) -> bool {
    match texts(tokens, index.wrapping_sub(2)) {
        [_, ".", _, "(" | "::"] | [">", "::", ..] => true,
        [owner, "::", ..] => is_capitalized(owner),
        _ => false,
    }
}
