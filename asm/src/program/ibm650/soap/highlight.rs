//! Colours SOAP.

use super::line::{Address, Operation, readable};
use crate::highlight::Canvas;
use crate::{Source, TokenKind};

pub(crate) fn highlight(source: &Source, canvas: &mut Canvas) {
    for line in readable(source) {
        canvas.paint(line.span, None);
        let is_code = matches!(line.operation, Operation::Code(_));
        canvas.paint(
            line.operation_span,
            if is_code { TokenKind::Number } else { TokenKind::Keyword },
        );
        for (field, named) in [
            (line.location, TokenKind::Label),
            (line.data, TokenKind::Name),
            (line.next, TokenKind::Label),
        ] {
            match field.address {
                _ if field.text.is_empty() => {}
                Address::Blank => canvas.paint(field.span, TokenKind::Operator),
                Address::Number(_) => canvas.paint(field.span, TokenKind::Number),
                Address::InRegion(..) | Address::Name => canvas.paint(field.span, named),
            }
        }
    }
}
