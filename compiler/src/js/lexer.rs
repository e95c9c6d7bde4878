//! Text to tokens.

use logos::Logos;
use pippin_asm::{Source, Span};

use crate::limits::{MAX_DEPTH, MAX_STATEMENT_TOKENS, MAX_TOKENS};
use crate::problems::{Construct, SyntaxProblem as Problem};
use crate::tree::{Arithmetic, Relation};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r#""use strict"|'use strict'"#)]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex(r"[\p{XID_Start}_$][\p{XID_Continue}$]*")] Name,
    #[regex(r"([0-9]+\.?|\.[0-9])[0-9]*([eE][+-][0-9])?[0-9A-Za-z_]*")] Number,

    #[token("true")] True,
    #[token("false")] False,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("do")] Do,
    #[token("for")] For,
    #[token("break")] Break,
    #[token("continue")] Continue,
    #[token("var")] Var,
    #[token("let")] Let,
    #[token("const")] Const,
    #[token("new")] New,

    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token("[")] LBracket,
    #[token("]")] RBracket,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(".")] Dot,

    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("!")] Bang,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("++")] Increment,
    #[token("--")] Decrement,
    #[token("=")] Assign,

    #[token("+=", |_| Arithmetic::Add)]
    #[token("-=", |_| Arithmetic::Subtract)]
    #[token("*=", |_| Arithmetic::Multiply)]
    #[token("/=", |_| Arithmetic::Quotient)]
    #[token("%=", |_| Arithmetic::Remainder)]
    Update(Arithmetic),

    #[token("<", |_| Relation::Less)]
    #[token("<=", |_| Relation::LessOrEqual)]
    #[token(">", |_| Relation::Greater)]
    #[token(">=", |_| Relation::GreaterOrEqual)]
    #[regex("===?", |_| Relation::Equal)]
    #[regex("!==?", |_| Relation::NotEqual)]
    Compare(Relation),

    /// Recognised only so that the message can name it.
    #[regex(r#""[^"\n]*"?|'[^'\n]*'?|`[^`\n]*`?"#, |_| Construct::String)]
    #[regex("function|return|=>", |_| Construct::Function)]
    #[regex("class|this|null|undefined|NaN|Infinity|typeof|instanceof|delete|void", |_| Construct::Keyword)]
    #[regex("try|catch|finally|throw|import|export", |_| Construct::Keyword)]
    #[regex("switch|case|default", |_| Construct::Switch)]
    #[token("in", |_| Construct::ForEach)]
    #[regex(r"\?[?.]?", |_| Construct::Conditional)]
    #[token(":", |_| Construct::Colon)]
    #[regex(r"\*\*=?|\^=?", |_| Construct::Power)]
    #[regex(r"[&|]=?|~|<<=?|>>>?=?", |_| Construct::Bitwise)]
    #[regex(r"&&=|\|\|=", |_| Construct::Keyword)]
    #[regex("=<|<>|≤|≥|≠|×|÷", |_| Construct::Misspelt)]
    #[regex(r"#[^\n]*", |_| Construct::HashComment, allow_greedy = true)]
    #[token("/*", block_comment)]
    Foreign(Construct),
}

fn block_comment(lexer: &mut logos::Lexer<Token>) -> logos::Filter<Construct> {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    end.map_or(logos::Filter::Emit(Construct::OpenComment), |_| logos::Filter::Skip)
}

/// Whether a line begins with a Markdown code fence that is in no comment.
pub(super) fn has_fence(source: &Source) -> bool {
    Token::lexer(source.text()).spanned().any(|(_, range)| {
        let (before, rest) = source.text().split_at_checked(range.start).unwrap_or_default();
        (rest.starts_with("```") || rest.starts_with("~~~"))
            && before.trim_end_matches(' ').chars().next_back().is_none_or(|c| c == '\n')
    })
}

/// The tokens, unless they pass one of the limits that keep the parser's work small.
pub(super) fn tokens(source: &Source) -> Result<Vec<(Token, Span)>, (Span, Problem<'static>)> {
    let (mut tokens, mut depth, mut in_statement) = (Vec::new(), 0_usize, 0);
    let mut line = 1;
    for (token, range) in Token::lexer(source.text()).spanned() {
        let token = token.unwrap_or(Token::Foreign(Construct::Character));
        let mut span = Span::new(range.start, source.text().ceil_char_boundary(range.end));
        match token {
            Token::LParen | Token::LBracket | Token::LBrace => depth += 1,
            Token::RParen | Token::RBracket | Token::RBrace => depth = depth.saturating_sub(1),
            Token::Foreign(Construct::OpenComment) => span.end = span.start + 2,
            _ => {}
        }
        let on_new_line = std::mem::replace(&mut line, source.line(span)) != line;
        in_statement = if token == Token::Semicolon || on_new_line { 0 } else { in_statement + 1 };
        tokens.push((token, span));
        if depth > MAX_DEPTH || in_statement > MAX_STATEMENT_TOKENS {
            return Err((span, Problem::TooDeep));
        }
        if tokens.len() > MAX_TOKENS {
            return Err((span, Problem::TooManyTokens));
        }
    }
    Ok(tokens)
}
