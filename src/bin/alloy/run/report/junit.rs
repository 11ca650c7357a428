//! Results as the JUnit XML that CI servers read: a suite for each model, and a case for each command.

use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::summary::Record;
use crate::output::status::Status;

type Xml = Writer<Vec<u8>>;

pub(crate) fn junit(records: &[Record]) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let suites = |xml: &mut Xml| records.chunk_by(|a, b| a.file == b.file).try_for_each(|records| suite(xml, records));
    group(&mut xml, "testsuites", "alloy", records, suites)?;
    Ok(xml.into_inner())
}

fn suite(xml: &mut Xml, records: &[Record]) -> io::Result<()> {
    let cases = |xml: &mut Xml| records.iter().try_for_each(|record| case(xml, record));
    group(xml, "testsuite", &records[0].file, records, cases)
}

/// An element that carries the totals of `records`.
fn group(
    xml: &mut Xml,
    tag: &str,
    name: &str,
    records: &[Record],
    content: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let number_of = |tag| records.iter().filter(|record| fault(record) == Some(tag)).count().to_string();
    let attributes = [
        ("name", legal(name)),
        ("tests", records.len().to_string()),
        ("failures", number_of("failure")),
        ("errors", number_of("error")),
        ("time", seconds(records)),
    ];
    let element = xml.create_element(tag).with_attributes(attributes.iter().map(|(key, value)| (*key, value.as_str())));
    element.write_inner_content(content).map(drop)
}

fn case(xml: &mut Xml, record: &Record) -> io::Result<()> {
    let file = legal(&record.file);
    let time = seconds(std::slice::from_ref(record));
    let attributes = [("classname", file.as_str()), ("name", &record.name), ("time", &time)];
    let case = xml.create_element("testcase").with_attributes(attributes);
    if fault(record).is_none() && record.warnings.is_empty() {
        return case.write_empty().map(drop);
    }
    let content = |xml: &mut Xml| {
        if let Some(tag) = fault(record) {
            let fault = xml.create_element(tag).with_attribute(("message", legal(&record.verdict).as_str()));
            fault.write_text_content(BytesText::new(&legal(&record.details)))?;
        }
        if !record.warnings.is_empty() {
            xml.create_element("system-err").write_text_content(BytesText::new(&legal(&record.warnings)))?;
        }
        Ok(())
    };
    case.write_inner_content(content).map(drop)
}

/// A command without an answer is an error, not a skipped test, so that it cannot pass for green.
fn fault(record: &Record) -> Option<&'static str> {
    match record.status {
        Status::Success => None,
        Status::Unexpected => Some("failure"),
        Status::CutShort | Status::Error | Status::Interrupted => Some("error"),
    }
}

fn seconds(records: &[Record]) -> String {
    format!("{:.3}", records.iter().map(|record| record.time).sum::<std::time::Duration>().as_secs_f64())
}

/// Records are free of control characters. XML forbids two characters more.
fn legal(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
