//! One rule for each three-address instruction.

use std::collections::HashMap;

use pippin_asm::Span;
use pippin_vm::ibm650::{K, Op, Order, RESUME, StopCode};

use super::Address::{self, Fixed, Named};
use super::accumulator::{Plan, plan};
use super::{Lowered, Slot, Symbolic, routines};
use crate::tac::{Code, Tac, Value};
use crate::tree::{Arithmetic, Relation, Unary, VarId};

const NONE: Address = Fixed(0);
const IN_K: Address = Fixed(K);
const BACK: Address = Fixed(RESUME);
const LOWER: Address = Fixed(8002);
/// The band into which cards are read, and the cell that takes a card's first word.
const CARD_BAND: Address = Fixed(1950);
const CARD: Address = Fixed(1951);

/// `eager` keeps values in K wherever that can be done.
pub(crate) fn lower(code: &Code, eager: bool) -> Lowered {
    let lowered = Lowered {
        slots: Vec::new(),
        labels: HashMap::new(),
        routine_labels: HashMap::new(),
        exits: HashMap::new(),
        origins: Vec::new(),
    };
    let mut lowering = Lowering { code, out: lowered, span: Span::default(), in_k: None };
    let plans = plan(code, eager);
    for (index, &(tac, span)) in code.instructions.iter().enumerate() {
        lowering.span = span;
        let product = index.checked_sub(1).filter(|&before| plans[before].accumulates);
        if !plans[index].accumulates {
            lowering.instruction(
                tac,
                product.map(|before| code.instructions[before].0),
                plans[index],
            );
            lowering.in_k = tac.writes().filter(|_| plans[index].stays);
        }
        lowering.out.origins.resize(lowering.out.slots.len(), index);
    }
    lowering.span = Span::default();
    lowering.plain(&[(Op::Stop, NONE)], NONE);
    routines::link(&mut lowering.out.slots);
    let labels =
        lowering.out.slots.iter().zip(0..).filter_map(|(slot, index)| Some((slot.label?, index)));
    Lowered { routine_labels: labels.collect(), ..lowering.out }
}

struct Lowering<'a> {
    code: &'a Code,
    out: Lowered,
    span: Span,
    /// The temporary whose value is in K and not in its cell.
    in_k: Option<VarId>,
}

fn cell(variable: VarId) -> Address {
    Address::Cell(variable, 0)
}

impl Lowering<'_> {
    /// `product` is the instruction before, if this one is to accumulate it.
    fn instruction(&mut self, tac: Tac, product: Option<Tac>, plan: Plan) {
        match (tac, product) {
            (Tac::Binary { op, to, .. }, Some(Tac::Binary { left, right, .. })) => {
                let order =
                    if op == Arithmetic::Add { Order::AddProduct } else { Order::SubtractProduct };
                self.order(order, self.of(left), self.of(right), NONE);
                self.store_k(to, plan);
            }
            (Tac::Binary { op, left, right, to }, _) => {
                self.arithmetic(op, self.of(left), self.of(right), to, plan)
            }
            (Tac::Move { from, to }, _) => self.copy(self.of(from), cell(to)),
            (Tac::Unary { op: Unary::Sqrt, of, to }, _) => {
                self.order(Order::Root, self.of(of), cell(to), NONE)
            }
            (Tac::Unary { op, of, to }, _) => {
                self.plain(&[(Op::Ral, self.of(of))], Named("round"));
                self.fetch(if op == Unary::Floor { "floor" } else { "quotient" }, to);
            }
            (Tac::Hypot { sides: [a, b, c], to }, _) => {
                self.order(Order::Length, self.of(a), self.of(b), self.of(c));
                self.store_k(to, plan);
            }
            (Tac::Dot { arrays, first, count, to }, _) => {
                let [a, b] = arrays.map(|array| Address::Cell(array, first));
                self.order(Order::Dot, a, b, Fixed(count as u16));
                self.store_k(to, plan);
            }
            // Only PIPPIN is given these.
            (Tac::Test { .. } | Tac::Push(_) | Tac::Pop(_), _) => {}
            // A call plants an order at the function's end, which will branch back to it.
            (Tac::Link { link, back, .. }, _) => {
                self.plain(&[(Op::Ld, self.ahead(2)), (Op::Std, cell(link))], BACK);
                let planted = Symbolic {
                    negative: true,
                    code: Order::Branch as u8,
                    first: Address::Label(back),
                    second: NONE,
                };
                self.push(planted, false, Some("the way back, to be planted"));
            }
            (Tac::Return { is_last: false, .. }, _) => {}
            (Tac::Return { link, back, .. }, _) => {
                self.out.exits.insert(link, self.out.slots.len());
                let exit = Symbolic {
                    negative: true,
                    code: Order::Branch as u8,
                    first: Address::Label(back),
                    second: NONE,
                };
                self.push(exit, true, Some("each call plants its own way back here"));
            }
            (Tac::Fail(_, culprit), _) => {
                let stop = (Op::Stop, Fixed(StopCode::DivideByZero as u16));
                self.plain(&[(Op::Ral, self.of(culprit)), stop], BACK);
            }
            (Tac::Load { array, index, to }, _) => self.load(array, index, to),
            (Tac::Store { from, array, index }, _) => self.store(self.of(from), array, index),
            (Tac::Read { to, .. }, _) => {
                self.plain(&[(Op::Rd, CARD_BAND), (Op::Ld, CARD), (Op::Std, cell(to))], BACK)
            }
            (Tac::Print(value, _), _) => self.plain(&[(Op::Ld, self.of(value))], Named("print")),
            (Tac::Label(label), _) => drop(self.out.labels.insert(label, self.out.slots.len())),
            (Tac::Jump(target), _) => self.order(Order::Branch, Address::Label(target), NONE, NONE),
            (Tac::Branch { relation, left, right, target }, _) => {
                self.branch(relation, left, right, Address::Label(target));
            }
            (Tac::Loop { counter, limit, target }, _) => {
                self.order(Order::Sum, cell(counter), self.of(Value::ONE), cell(counter));
                // Against a constant, the test can be the cheaper one of being below the next.
                let (relation, limit) = match limit {
                    Value::Const(n) if let Some(n) = n.whole().filter(|n| n.abs() < 9_999_999) => {
                        (Relation::Less, Value::whole(n + 1))
                    }
                    _ => (Relation::LessOrEqual, limit),
                };
                self.branch(relation, Value::Var(counter), limit, Address::Label(target));
            }
            (Tac::CheckExact(variable), _) => {
                self.plain(&[(Op::Ral, self.of(Value::Var(variable)))], Named("exact"))
            }
            (Tac::Stray(target), _) => {
                let stop = (Op::Stop, Fixed(StopCode::BadJump as u16));
                self.plain(&[(Op::Ral, self.of(Value::whole(target.into()))), stop], BACK);
            }
        }
    }

    fn of(&self, value: Value) -> Address {
        match value {
            Value::Var(variable) if self.in_k == Some(variable) => IN_K,
            Value::Var(variable) => cell(variable),
            Value::Const(number) => Address::Number(number),
        }
    }

    fn arithmetic(&mut self, op: Arithmetic, a: Address, b: Address, to: VarId, plan: Plan) {
        let (to_cell, to_k) = match op {
            Arithmetic::Add if plan.stays && a == IN_K => {
                return self.order(Order::AddToK, b, NONE, NONE);
            }
            Arithmetic::Subtract if plan.stays && a == IN_K => {
                return self.order(Order::SubtractFromK, b, NONE, NONE);
            }
            Arithmetic::Add => (Order::Sum, Order::SumToK),
            Arithmetic::Subtract => (Order::Difference, Order::DifferenceToK),
            Arithmetic::Multiply => (Order::Product, Order::ProductToK),
            Arithmetic::Divide => (Order::Quotient, Order::QuotientToK),
            _ => {
                self.plain(&[(Op::Ral, a), (Op::Ld, b)], Named("divide"));
                let result = match op {
                    Arithmetic::Remainder => "remainder",
                    Arithmetic::FloorQuotient => "floor",
                    _ => "quotient",
                };
                return self.fetch(result, to);
            }
        };
        self.order(if plan.stays { to_k } else { to_cell }, a, b, cell(to));
    }

    /// The layer can only ask whether a number is below zero, or not zero.
    fn branch(&mut self, relation: Relation, left: Value, right: Value, target: Address) {
        let (order, holds, a, b) = match relation {
            Relation::Less => (Order::BranchMinus, true, left, right),
            Relation::Greater => (Order::BranchMinus, true, right, left),
            Relation::GreaterOrEqual => (Order::BranchMinus, false, left, right),
            Relation::LessOrEqual => (Order::BranchMinus, false, right, left),
            Relation::NotEqual => (Order::BranchNonZero, true, left, right),
            Relation::Equal => (Order::BranchNonZero, false, left, right),
        };
        let tested = if b == Value::ZERO { self.of(a) } else { IN_K };
        if b != Value::ZERO {
            self.order(Order::DifferenceToK, self.of(a), self.of(b), NONE);
        }
        if holds {
            return self.order(order, tested, target, NONE);
        }
        self.order(order, tested, self.ahead(2), NONE);
        self.order(Order::Branch, target, NONE, NONE);
    }

    fn load(&mut self, array: VarId, index: Value, to: VarId) {
        if let Some(element) = self.find_element(array, index) {
            return self.copy(element, cell(to));
        }
        self.plain(&[(Op::Ral, Named("$offset")), (Op::Al, self.ahead(2))], LOWER);
        self.aside(Op::Ld, cell(array), self.ahead(1), Some("run with the offset added"));
        self.aside(Op::Std, cell(to), BACK, None);
    }

    fn store(&mut self, from: Address, array: VarId, index: Value) {
        if let Some(element) = self.find_element(array, index) {
            return self.copy(from, element);
        }
        self.plain(&[(Op::Ral, Named("$offset")), (Op::Al, self.ahead(3)), (Op::Ld, from)], LOWER);
        self.aside(Op::Std, cell(array), BACK, Some("run with the offset added"));
    }

    /// The element's cell, if that is known already. If not, emits the code that finds its offset.
    fn find_element(&mut self, array: VarId, index: Value) -> Option<Address> {
        let length = self.code.variables[array.0].length.unwrap_or(1) as i64;
        if let Value::Const(index) = index
            && let Some(index) = index.whole().filter(|index| (0..length).contains(index))
        {
            return Some(Address::Cell(array, index as usize));
        }
        self.plain(
            &[(Op::Ral, self.of(index)), (Op::Ld, self.of(Value::whole(length)))],
            Named("index"),
        );
        None
    }

    /// Calls a routine with, in the distributor, the instruction that is to store its result.
    fn fetch(&mut self, routine: &'static str, to: VarId) {
        self.plain(&[(Op::Ld, self.ahead(1))], Named(routine));
        self.aside(Op::Std, cell(to), BACK, Some("the routine ends with this"));
    }

    fn store_k(&mut self, to: VarId, plan: Plan) {
        if !plan.stays {
            self.copy(IN_K, cell(to));
        }
    }

    fn copy(&mut self, from: Address, to: Address) {
        self.plain(&[(Op::Ld, from), (Op::Std, to)], BACK);
    }

    /// The word that will be emitted `count` words after the next.
    fn ahead(&self, count: usize) -> Address {
        Address::Slot(self.out.slots.len() + count)
    }

    fn order(&mut self, order: Order, first: Address, second: Address, third: Address) {
        self.push(Symbolic { negative: true, code: order as u8, first, second }, true, None);
        if order.is_long() {
            self.push(Symbolic { negative: true, code: 0, first: third, second: NONE }, true, None);
        }
    }

    /// Plain instructions that end by going to `last`. Only the first stands among the orders.
    fn plain(&mut self, instructions: &[(Op, Address)], last: Address) {
        for (index, &(op, first)) in instructions.iter().enumerate() {
            let second = if index + 1 == instructions.len() { last } else { self.ahead(1) };
            self.push(
                Symbolic { negative: false, code: op as u8, first, second },
                index == 0,
                None,
            );
        }
    }

    fn aside(&mut self, op: Op, first: Address, second: Address, remark: Option<&'static str>) {
        self.push(Symbolic { negative: false, code: op as u8, first, second }, false, remark);
    }

    fn push(&mut self, word: Symbolic, among_orders: bool, remark: Option<&'static str>) {
        self.out.slots.push(Slot { word, among_orders, label: None, remark, span: self.span });
    }
}
