//! Opening stores in source: `W = 48` and `W = initialValue1` give way to W's own starting value.

use std::collections::HashSet;

use crate::tree::{Expr, ExprKind, Place, Stmt, StmtKind, Tree, VarId};

/// Turns each opening store into one of the `inputs` into `W = W`. Returns the inputs that had one.
pub(crate) fn disarm(tree: &mut Tree, inputs: &[String]) -> Vec<String> {
    let find = |name: &String| {
        let position =
            |same: &dyn Fn(&str) -> bool| tree.variables.iter().position(|v| same(&v.name));
        position(&|own| own == name)
            .or_else(|| position(&|own| own.to_uppercase() == name.to_uppercase()))
    };
    let inputs: HashSet<VarId> = inputs.iter().filter_map(find).map(VarId).collect();
    let mut opening = Opening { variable: inputs.clone(), unread: inputs, disarmed: Vec::new() };
    tree.body.iter().for_each(|statement| assigned(statement, &mut opening.variable));
    tree.body.iter_mut().all(|statement| opening.passes(statement));
    opening.disarmed.into_iter().map(|id| tree.variables[id.0].name.clone()).collect()
}

fn assigned(statement: &Stmt, found: &mut HashSet<VarId>) {
    if let StmtKind::Assign { place: Place::Variable(id), .. }
    | StmtKind::Step { place: Place::Variable(id), .. } = statement.kind
    {
        found.insert(id);
    }
    statement.parts().1.into_iter().for_each(|inner| assigned(inner, found));
}

struct Opening {
    /// The inputs, and whatever is assigned anywhere. Any other name stands for a constant.
    variable: HashSet<VarId>,
    unread: HashSet<VarId>,
    disarmed: Vec<VarId>,
}

impl Opening {
    /// Whether the opening straight-line code goes on after this statement.
    fn passes(&mut self, statement: &mut Stmt) -> bool {
        match &mut statement.kind {
            StmtKind::Block(body) => return body.iter_mut().all(|inner| self.passes(inner)),
            StmtKind::For { start: Some(start), .. } => {
                self.passes(start);
                return false;
            }
            StmtKind::Assign { place: Place::Variable(id), op: None, value }
                if self.unread.contains(id) && self.is_constant(value) =>
            {
                value.kind = ExprKind::Variable(*id);
                self.disarmed.push(*id);
                return true;
            }
            StmtKind::Assign { place, .. } | StmtKind::Step { place, .. } => {
                self.unread.retain(|id| !matches!(place, Place::Variable(stored) if stored == id));
            }
            StmtKind::Print(_)
            | StmtKind::FillArray { .. }
            | StmtKind::ClearArray { .. }
            | StmtKind::SkipCard => {}
            _ => return false,
        }
        let reads = |expr: &Expr, id| {
            expr.contains(&|kind| matches!(kind, ExprKind::Variable(read) if *read == id))
        };
        self.unread.retain(|&id| !statement.parts().0.into_iter().any(|expr| reads(expr, id)));
        true
    }

    fn is_constant(&self, value: &Expr) -> bool {
        value.constant().is_some()
            || matches!(value.kind, ExprKind::Variable(id) if !self.variable.contains(&id))
    }
}
