//! A task's Markdown as HTML that is safe to put in the page, whoever wrote it.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

/// Raw HTML stays text, a picture becomes its description, and only a link to the web is kept.
pub(crate) fn to_html(markdown: &str) -> String {
    let mut is_link_kept = false;
    let events =
        Parser::new_ext(markdown, Options::ENABLE_TABLES).filter_map(|event| match event {
            Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
            Event::Start(Tag::Link { ref dest_url, .. }) => {
                is_link_kept =
                    ["https://", "http://"].iter().any(|scheme| dest_url.starts_with(scheme));
                is_link_kept.then_some(event)
            }
            Event::End(TagEnd::Link) => is_link_kept.then_some(event),
            event => Some(event),
        });
    let mut page = String::new();
    html::push_html(&mut page, events);
    page
}

#[cfg(test)]
mod tests {
    #[test]
    fn nothing_in_a_task_runs_or_is_fetched() {
        let task =
            "`a<b` <img src=x onerror=f()> ![cat](https://a.example/c.png) [go](javascript:f())";
        assert_eq!(
            super::to_html(task),
            "<p><code>a&lt;b</code> &lt;img src=x onerror=f()&gt; cat go</p>\n"
        );
    }
}
