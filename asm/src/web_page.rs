//! The text that a web page shows. Course systems save an answer that was typed into them as a page.

use html5gum::{DefaultEmitter, Token, Tokenizer};

const OPENINGS: [&str; 4] = ["<!doctype html", "<html", "<head>", "<body"];
/// What is not part of the answer. Canvas puts the student's name in the `h1`.
const UNSHOWN: [&[u8]; 4] = [b"title", b"script", b"style", b"h1"];
const BLOCKS: [&[u8]; 10] = [b"p", b"div", b"li", b"tr", b"pre", b"h2", b"h3", b"h4", b"h5", b"h6"];

/// `None` unless it is a whole page. A stray tag in a program is left to its reader.
pub(crate) fn text(page: &str) -> Option<String> {
    let start = page.trim_start();
    let opens = |mark: &&str| start.get(..mark.len()).is_some_and(|s| s.eq_ignore_ascii_case(mark));
    OPENINGS.into_iter().find(opens)?;

    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut text, mut is_shown, mut keeps_layout) = (String::new(), true, false);
    for Ok(token) in Tokenizer::new_with_emitter(page, emitter) {
        let at_line_start = text.is_empty() || text.ends_with('\n');
        let (name, opens) = match &token {
            Token::StartTag(tag) => (&tag.name[..], true),
            Token::EndTag(tag) => (&tag.name[..], false),
            Token::String(bytes) if is_shown => {
                let words = String::from_utf8_lossy(bytes);
                text += &match (keeps_layout, at_line_start) {
                    (true, _) => words.into_owned(),
                    (_, true) => words.trim_ascii_start().replace('\n', " "),
                    _ => words.replace('\n', " "),
                };
                continue;
            }
            _ => continue,
        };
        is_shown = if UNSHOWN.contains(&name) { !opens } else { is_shown };
        keeps_layout = if name == b"pre" { opens } else { keeps_layout };
        if name == b"br" || BLOCKS.contains(&name) && !at_line_start {
            text.push('\n');
        } else if name == b"td" && !opens {
            text.push(' ');
        }
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::text;

    #[test]
    fn a_page_gives_the_lines_that_it_shows() {
        for (body, shown) in [
            ("<p>LOD <b>X</b><br />\n  STO\nY</p>\n<p>HLT</p>", "LOD X\nSTO Y\nHLT\n"),
            ("<pre>  a &lt; b\n  c</pre>d &amp;&amp; e", "  a < b\n  c\nd && e"),
            ("<table><tr><td>LOD</td><td>X</td><tr><td>HLT</table>", "LOD X \nHLT"),
            ("<title>a</title><script>b<p>c</script><h1>Lab 4: d</h1><!-- e -->&nbsp;f", "\u{A0}f"),
        ] {
            assert_eq!(text(&format!(" <!DOCTYPE html><html>{body}</html>")).unwrap(), shown);
        }
        assert_eq!(text("<pre>\nLOD X"), None);
    }
}
