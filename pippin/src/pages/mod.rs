//! Self-contained HTML pages. All that is filled into a template is escaped.

use minijinja::Environment;

pub(crate) const STYLE: &str = include_str!("style.css");
pub(crate) const COMPARE: &str = include_str!("compare.html");
pub(crate) const CHECK: &str = include_str!("check.html");

pub(crate) fn render(template: &str, values: serde_json::Value) -> String {
    let mut environment = Environment::new();
    environment.add_global("style", minijinja::Value::from_safe_string(STYLE.into()));
    let page = environment.render_named_str("page.html", template, minijinja::value::Serde(values));
    page.expect("the templates are part of the program, and tested")
}
