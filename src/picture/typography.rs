//! How much room text takes. No font is at hand, so widths are those of a typical sans-serif face, roughly.

use unicode_width::UnicodeWidthChar;

use super::geometry::Point;
use super::scene::{Node, NodeLine};

/// The font sizes of a node's title, and of all other text.
pub(crate) const TITLE_SIZE: f64 = 14.0;
pub(crate) const DETAIL_SIZE: f64 = 12.0;

const ROW_HEIGHT: f64 = 17.0;
/// The characters after which an attribute goes on to another row, and the rows after which it is cut short.
const ROW_LENGTH: usize = 30;
const MOST_ROWS: usize = 8;

pub(crate) fn text_width(text: &str, font_size: f64) -> f64 {
    let ems = text.chars().map(|character| match character {
        'i' | 'j' | 'l' | 'f' | 't' | 'I' | ' ' | '.' | ',' | ':' | '\'' | '/' | '[' | ']' => 0.3,
        'r' | '"' | '-' => 0.37,
        'm' | 'w' | 'M' | 'W' | '→' | '…' => 0.9,
        'A'..='Z' => 0.7,
        _ => 0.57 * character.width().unwrap_or(1) as f64,
    });
    ems.sum::<f64>() * font_size
}

/// The room that the label of an edge takes, with a little margin.
pub(crate) fn label_size(text: &str) -> Point {
    Point::new(text_width(text, DETAIL_SIZE) + 4.0, DETAIL_SIZE + 2.0)
}

/// `text`, or its beginning and an ellipsis if it has more than `most` characters.
pub(super) fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// The text within a node: its title, and under it the rows of its marks and attributes.
pub(crate) struct Block<'a> {
    pub(crate) title: String,
    pub(crate) rows: Vec<(&'a NodeLine, String)>,
}

impl<'a> Block<'a> {
    pub(crate) fn of(node: &'a Node) -> Block<'a> {
        let rows = node.lines.iter().flat_map(|line| wrapped(&line.text).into_iter().map(move |row| (line, row)));
        Block { title: shortened(&node.title, 2 * ROW_LENGTH), rows: rows.collect() }
    }

    pub(crate) fn size(&self) -> Point {
        /// Room for the ends of a badge.
        const ROW_PADDING: f64 = 8.0;
        /// How much wider bold text is.
        const BOLD: f64 = 1.06;
        const LEAST_WIDTH: f64 = 12.0;
        let title = text_width(&self.title, TITLE_SIZE) * BOLD;
        let rows = self.rows.iter().map(|(_, row)| text_width(row, DETAIL_SIZE) + ROW_PADDING);
        Point::new(rows.fold(title.max(LEAST_WIDTH), f64::max), self.height())
    }

    /// The middle of the title if there is one, and then that of each row, from the middle of the block.
    pub(crate) fn levels(&self) -> impl Iterator<Item = f64> + use<> {
        let top = (ROW_HEIGHT - self.height()) / 2.0;
        (0..).map(move |row| top + f64::from(row) * ROW_HEIGHT)
    }

    fn height(&self) -> f64 {
        (self.rows.len() + usize::from(!self.title.is_empty())).max(1) as f64 * ROW_HEIGHT
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for item in text.split_inclusive(", ") {
        match rows.last_mut() {
            Some(row) if row.chars().count() + item.chars().count() <= ROW_LENGTH => row.push_str(item),
            _ => rows.push(shortened(item, 2 * ROW_LENGTH)),
        }
    }
    if rows.len() > MOST_ROWS {
        rows.truncate(MOST_ROWS - 1);
        rows.push("…".to_owned());
    }
    rows.into_iter().map(|row| row.trim_end().to_owned()).collect()
}
