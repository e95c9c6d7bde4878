//! Lays an array out as Node.js prints it.

/// The width of a line, the most items that are shown, and the most that never stand in columns.
const WIDTH: usize = 80;
const SHOWN: usize = 100;
const FEW: usize = 6;
const MOST_COLUMNS: usize = 12;

/// An element as it is written.
pub(super) struct Item {
    pub(super) text: String,
    pub(super) is_number: bool,
}

/// The array, without a line end after it.
pub(super) fn inspect(items: &[Item]) -> String {
    let shown: Vec<&str> = items.iter().take(SHOWN).map(|item| &*item.text).collect();
    let more = match items.len() - shown.len() {
        0 => None,
        1 => Some("... 1 more item".to_string()),
        count => Some(format!("... {count} more items")),
    };
    let entries = shown.len() + usize::from(more.is_some());
    let columns = if entries > FEW { columns(&shown, entries) } else { 1 };
    let line = shown.join(", ");
    if shown.is_empty() {
        return "[]".into();
    }
    // Node keeps some room free on the line.
    if columns == 1 && line.len() + 13 <= WIDTH {
        return format!("[ {line} ]");
    }
    let are_numbers = items.iter().take(entries).all(|item| item.is_number);
    let mut rows = rows(&shown, columns, are_numbers);
    rows.extend(more);
    format!("[\n  {}\n]", rows.join(",\n  "))
}

/// Node aims at a block that looks square, and takes a character to be 2.5 times as high as wide.
fn columns(shown: &[&str], entries: usize) -> usize {
    let widths = || shown.iter().map(|text| text.len() + ", ".len());
    let (total, widest) = (widths().sum::<usize>(), widths().max().unwrap_or(1));
    // One long item among short ones would leave wide gaps.
    if 3 * widest >= WIDTH || total <= 5 * widest && widest > 8 {
        return 1;
    }
    let bias = (widest as f64 - total as f64 / entries as f64).sqrt();
    let width = (widest as f64 - 3.0 - bias).max(1.0);
    let square = ((2.5 * width * shown.len() as f64).sqrt() / width).round() as usize;
    square.min(WIDTH / widest).clamp(1, MOST_COLUMNS)
}

/// Numbers stand to the right of their columns, and anything else to the left.
fn rows(shown: &[&str], columns: usize, are_numbers: bool) -> Vec<String> {
    if columns == 1 {
        return shown.iter().map(|text| text.to_string()).collect();
    }
    let width = |column| shown.iter().skip(column).step_by(columns).map(|text| text.len()).max();
    let cell = |(column, text): (usize, &&str)| {
        let gap = " ".repeat(width(column).unwrap_or(0) - text.len());
        if are_numbers { format!("{gap}{text}, ") } else { format!("{text}, {gap}") }
    };
    let row = |row: &[&str]| {
        row.iter().enumerate().map(cell).collect::<String>().trim_end_matches([',', ' ']).into()
    };
    shown.chunks(columns).map(row).collect()
}
