//! Finds the code in a model that is written as Markdown.

use std::ops::Range;
use std::path::Path;

/// The parts of a file that are Alloy: its `alloy` blocks if it is Markdown, otherwise all of it.
pub(super) fn code_ranges(path: &Path, text: &str) -> Vec<Range<usize>> {
    let is_named_markdown = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("md"));
    let has_header = text.lines().next().is_some_and(|line| line.trim_end() == "---");
    if is_named_markdown || has_header {
        let blocks = fenced_blocks(text);
        // Without blocks, a first line of `---` was only a comment.
        if is_named_markdown || !blocks.is_empty() {
            return blocks;
        }
    }
    std::iter::once(0..text.len()).collect()
}

fn fenced_blocks(text: &str) -> Vec<Range<usize>> {
    let mut blocks = Vec::new();
    let mut open = None;
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        match open {
            None if line.trim_end() == "```alloy" => open = Some(offset + line.len()),
            Some(start) if line.starts_with("```") => {
                blocks.push(start..offset);
                open = None;
            }
            _ => {}
        }
        offset += line.len();
    }
    blocks.extend(open.map(|start| start..text.len()));
    blocks
}
