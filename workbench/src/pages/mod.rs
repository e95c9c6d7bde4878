//! Self-contained HTML pages. All that is filled into a template is escaped.

use minijinja::Environment;

/// The colours and type that every page shares.
pub const STYLE: &str = include_str!("style.css");

/// Fills in a Jinja template, in which `style` stands for [`STYLE`].
pub fn render(template: &str, values: serde_json::Value) -> String {
    let mut environment = Environment::new();
    environment.add_global("style", minijinja::Value::from_safe_string(STYLE.into()));
    let page = environment.render_named_str("page.html", template, minijinja::value::Serde(values));
    page.unwrap_or_else(|error| format!("The page's template is broken: {}", error.kind()))
}
