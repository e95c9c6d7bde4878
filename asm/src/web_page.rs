//! The text that a web page shows. Course systems save an answer that was typed into them as a page.

use html5gum::{DefaultEmitter, Token, Tokenizer};

use crate::language::is_machine_code;
use crate::prose::reads_as_prose;

const OPENINGS: [&str; 4] = ["<!doctype html", "<html", "<head>", "<body"];
const UNSHOWN: [&[u8]; 3] = [b"title", b"script", b"style"];
const BLOCKS: [&[u8]; 11] =
    [b"p", b"div", b"li", b"tr", b"pre", b"h1", b"h2", b"h3", b"h4", b"h5", b"h6"];

/// `None` unless it is a whole page. A stray tag in a program is left to its reader.
pub(crate) fn text(page: &str) -> Option<String> {
    let start = page.trim_start();
    let opens = |mark: &&str| start.get(..mark.len()).is_some_and(|s| s.eq_ignore_ascii_case(mark));
    OPENINGS.into_iter().find(opens)?;

    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut text, mut is_shown, mut keeps_layout) = (String::new(), true, false);
    let mut heading_start = None;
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
        if name == b"h1" && opens {
            heading_start = Some(text.len());
        } else if let Some(start) = heading_start.take_if(|_| name == b"h1")
            && text[start..].lines().all(is_title)
        {
            text.truncate(start);
        }
    }
    Some(text)
}

/// Canvas heads the page with `assignment: student`, which is not part of the answer.
fn is_title(line: &str) -> bool {
    !is_machine_code(line) && (line.contains(": ") || reads_as_prose(line.trim()))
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
            ("<h1>LOD X</h1><h1>x = 1</h1><h1>My answer</h1>HLT", "LOD X\nx = 1\nHLT"),
        ] {
            assert_eq!(text(&format!(" <!DOCTYPE html><html>{body}</html>")).unwrap(), shown);
        }
        assert_eq!(text("<pre>\nLOD X"), None);
    }
}
