//! From the bytes of a message to the message, or to the error that JSON-RPC wants in its place.

use lsp_server::{ErrorCode, Message};
use regex_lite::{Captures, Regex};
use serde_json::{Value, from_value, json};

use super::spellings::Spellings;

/// Each escape in a JSON string. Half a surrogate pair is captured if it stands alone.
const ESCAPE: &str = r"(?i)\\ud[89ab]\w\w\\ud[c-f]\w\w|(\\ud[89a-f]\w\w)|\\.";

pub(super) struct Decoded {
    pub(super) message: Option<Message>,
    /// A response to send at once.
    pub(super) refusal: Option<Value>,
}

pub(super) fn decode(body: &[u8], spellings: &mut Spellings) -> Decoded {
    let cause = match serde_json::from_slice(body) {
        Ok(json) => return classify(json, spellings),
        Err(cause) => cause,
    };
    let mended: Value = serde_json::from_str(&with_valid_text(body)).unwrap_or_default();
    let refusal = refusal(&mended, ErrorCode::ParseError, &format!("cannot read the message: {cause}"));
    // A document is taken all the same, or else later requests would be answered from an older text.
    let message = classify(mended, spellings).message.filter(|message| !matches!(message, Message::Request(_)));
    Decoded { message, refusal: Some(refusal) }
}

fn classify(mut json: Value, spellings: &mut Spellings) -> Decoded {
    spellings.make_valid(&mut json);
    let has = |key| json.get(key).is_some();
    if !has("method") && (has("result") || has("error")) {
        // A response is never answered, or the two sides might go on for ever.
        return Decoded { message: from_value(json).ok().map(Message::Response), refusal: None };
    }
    let refusal = refusal(&json, ErrorCode::InvalidRequest, "this is neither a request nor a notification");
    let message = match json["id"] {
        Value::Null => from_value(json).map(Message::Notification),
        _ => from_value(json).map(Message::Request),
    };
    match message {
        Ok(message) => Decoded { message: Some(message), refusal: None },
        Err(_) => Decoded { message: None, refusal: Some(refusal) },
    }
}

/// It bears the id of the request, if that can be told.
fn refusal(message: &Value, code: ErrorCode, reason: &str) -> Value {
    let is_response = message.get("result").or(message.get("error")).is_some();
    let id = message.get("id").filter(|id| !is_response && (id.is_number() || id.is_string()));
    json!({"id": id, "error": {"code": code as i32, "message": reason}})
}

/// Puts U+FFFD for what is not Unicode. It is as wide in UTF-16 as half a pair, so positions stay right.
fn with_valid_text(body: &[u8]) -> String {
    let escapes = Regex::new(ESCAPE).expect("the expression is well formed");
    let mend = |escape: &Captures| escape.get(1).map_or(&escape[0], |_| "\u{fffd}").to_owned();
    escapes.replace_all(&String::from_utf8_lossy(body), mend).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_halves_of_pairs_are_replaced() {
        let text = with_valid_text(br"\ud83d\ude00 \uD83D \ude00 \\ud83d \ud83d\ud83d\ude00");
        assert_eq!(text.replace('\u{fffd}', "?"), r"\ud83d\ude00 ? ? \\ud83d ?\ud83d\ude00");
    }
}
