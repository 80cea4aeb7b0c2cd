//! Finding the abbreviations that stand for a type that has them as a part, under no funcon.
//!
//! To rewrite one would never end, so it is a type by itself, and is unfolded by the test.

use hashbrown::HashMap;

use super::data::{Decl, Expr, Kind};

/// The recursive abbreviations among `decls`, by Tarjan's search for strong components.
pub(super) fn recursive(decls: impl Iterator<Item = &'static Decl>) -> Vec<&'static Decl> {
    let decls: Vec<_> = decls.filter(|decl| matches!(decl.kind, Kind::Abbreviation)).collect();
    let indices: HashMap<_, _> = decls.iter().map(|&it| std::ptr::from_ref(it)).zip(0..).collect();
    let edges = |decl: &&Decl| parts(decl).filter_map(|it| indices.get(&it).copied()).collect();
    let edges: Vec<Vec<usize>> = decls.iter().map(edges).collect();
    // The lowest place in `open` that each is known to reach, or `MAX` once it has left.
    let mut lowest = vec![None; decls.len()];
    let (mut open, mut path, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..decls.len() {
        path.extend(lowest[root].is_none().then_some((root, open.len(), 0)));
        while let Some((node, place, edge)) = path.pop() {
            if lowest[node].is_none() {
                lowest[node] = Some(place);
                open.push(node);
            }
            match edges[node].get(edge) {
                Some(&next) if lowest[next].is_none() => {
                    path.extend([(node, place, edge), (next, open.len(), 0)]);
                }
                Some(&next) => {
                    lowest[node] = lowest[node].min(lowest[next]);
                    path.push((node, place, edge + 1));
                }
                None if lowest[node] == Some(place) => {
                    let is_cycle = open.len() > place + 1 || edges[node].contains(&node);
                    for member in open.drain(place..) {
                        lowest[member] = Some(usize::MAX);
                        found.extend(is_cycle.then_some(decls[member]));
                    }
                }
                None => {}
            }
        }
    }
    found
}

/// The declarations that an abbreviation names, under no funcon.
fn parts(abbreviation: &Decl) -> impl Iterator<Item = *const Decl> {
    let (mut pending, mut parts) = (vec![&abbreviation.bound], Vec::new());
    while let Some(expr) = pending.pop() {
        match *expr {
            Expr::Apply(Decl { kind: Kind::Funcon | Kind::Builtin(_), .. }, _) => {}
            Expr::Apply(decl, args) => {
                parts.push(std::ptr::from_ref(decl));
                pending.extend(args);
            }
            Expr::Operator(_, args) | Expr::Sequence(args) => pending.extend(args),
            _ => {}
        }
    }
    parts.into_iter()
}
