//! Tidying blocks before they become instructions: dead operations go, jumps are threaded, and
//! tests of one value that fail alike become one test.

use std::ops::Range;

use hashbrown::HashMap;

use crate::machine::ir::{BlockId, End, OpKind, Residual, Var};
use crate::machine::primitive::{Test, is_datatype};
use crate::term::{Symbol, Term};

pub(super) fn simplify(residual: &mut Residual) {
    let written = residual
        .functions
        .iter()
        .filter_map(|function| Some(function.entry?.0..function.blocks_end));
    for blocks in written.collect::<Vec<_>>() {
        simplify_function(residual, blocks);
    }
}

fn simplify_function(residual: &mut Residual, blocks: Range<u32>) {
    // The block that stands for all those which only send the same signal.
    let mut raising = HashMap::new();
    // Every edge leads to a later block, so each block's successors are tidy before it is.
    for id in blocks.rev().map(BlockId) {
        let live = &residual.live;
        residual.blocks[id].ops.retain(|op| op.site.is_some() || live[op.dst]);
        let mut end = std::mem::replace(&mut residual.blocks[id].end, End::Open);
        if let End::Branch { test, args, dst: None, yes, no, site } = &mut end {
            (*yes, *no) = (threaded(residual, *yes), threaded(residual, *no));
            if let (None, [value]) = (&site, &args[..]) {
                fuse(residual, *value, test, yes, *no);
            }
            let returned = |block| returned(residual, block).map(|(var, _)| var);
            if site.is_none()
                && (yes == no || returned(*yes).is_some() && returned(*yes) == returned(*no))
            {
                end = End::Jump(*yes);
            }
        }
        match &mut end {
            End::Branch { yes, no, .. } => {
                (*yes, *no) = (threaded(residual, *yes), threaded(residual, *no))
            }
            &mut End::Raise(signal, carried, _) if residual.blocks[id].ops.is_empty() => {
                let same = *raising.entry((signal, carried)).or_insert(id);
                if same != id {
                    end = End::Jump(same);
                }
            }
            End::Jump(target) => {
                *target = threaded(residual, *target);
                if let Some((var, site)) = returned(residual, *target) {
                    end = End::Return(var, site);
                }
            }
            _ => {}
        }
        let ops = &mut residual.blocks[id].ops;
        while let (End::Return(result, _), Some(last)) = (&mut end, ops.last())
            && matches!(last.kind, OpKind::Move)
        {
            if last.dst == *result {
                *result = last.args[0];
            }
            ops.pop();
        }
        residual.blocks[id].end = end;
    }
}

fn threaded(residual: &Residual, block: BlockId) -> BlockId {
    match residual.blocks[block].end {
        End::Jump(target) if residual.blocks[block].ops.is_empty() => target,
        _ => block,
    }
}

/// What a block returns, if that is all that it does.
fn returned(residual: &Residual, block: BlockId) -> Option<(Var, crate::machine::ir::SiteId)> {
    match residual.blocks[block].end {
        End::Return(var, site) if residual.blocks[block].ops.is_empty() => Some((var, site)),
        _ => None,
    }
}

fn fuse(residual: &Residual, value: Var, test: &mut Test, yes: &mut BlockId, no: BlockId) {
    let next = &residual.blocks[*yes];
    let End::Branch { test: second, args, dst: None, yes: then, no: otherwise, site: None } =
        &next.end
    else {
        return;
    };
    if !next.ops.is_empty() || args[..] != [value] || *otherwise != no {
        return;
    }
    *test = match (&*test, second) {
        (Test::Head(head), Test::Length(0)) => Test::Is(Term::constant(*head)),
        (Test::Head(head), Test::Length(len)) => Test::Shape(*head, *len),
        (Test::Datatype, Test::Head(head) | Test::Shape(head, _)) if is_datatype(*head) => {
            second.clone()
        }
        (Test::Heads(heads), Test::Head(head) | Test::Shape(head, _)) if heads.contains(head) => {
            second.clone()
        }
        (Test::Datatype, Test::Is(other)) if is_datatype(other.head()) => second.clone(),
        (Test::Head(Symbol::INTEGER), Test::HasType(ty)) if super::range(ty).is_some() => {
            second.clone()
        }
        _ => return,
    };
    *yes = *then;
}
