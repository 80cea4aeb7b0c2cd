//! Ties loaded declarations to one another.
//!
//! A datatype refers to its constructors, and their parameters to the datatype. rustc can lay
//! out such a cycle of plain references among statics, but safe code cannot build one.

use std::ptr;

use hashbrown::HashMap;

use crate::rules::data::{Decl, Expr, Kind, Param};

/// Leaks the `drafts`. Wherever one refers to `stubs[i]`, the result refers to the `i`th of itself.
pub(super) fn tie(stubs: &[&'static Decl], drafts: Vec<Decl>) -> Vec<&'static Decl> {
    let homes: Vec<_> = drafts.into_iter().map(|draft| Box::into_raw(Box::new(draft))).collect();
    let stubs = stubs.iter().map(|&stub| ptr::from_ref(stub));
    let knot = Knot(stubs.zip(homes.iter().map(|home| home.cast_const())).collect());
    for &home in &homes {
        // SAFETY: the box is leaked, and until the loop ends nothing reads through another
        // pointer to it.
        knot.declaration(unsafe { &mut *home });
    }
    // SAFETY: the boxes are leaked, and never written again.
    homes.into_iter().map(|home| unsafe { &*home }).collect()
}

/// The home of each stub. Each method puts leaked copies, which refer to homes, in the place of
/// what its argument refers to.
struct Knot(HashMap<*const Decl, *const Decl>);

impl Knot {
    fn redirect(&self, reference: &mut &'static Decl) {
        if let Some(&home) = self.0.get(&ptr::from_ref(*reference)) {
            // SAFETY: a reference has the layout of a pointer, and `home` is valid for ever. It is
            // stored as a pointer, in its final place, so no borrow begins before `tie` returns.
            unsafe { ptr::from_mut(reference).cast::<*const Decl>().write(home) }
        }
    }

    fn each<T: Copy>(&self, items: &mut &'static [T], tie: impl Fn(&Self, &mut T)) {
        let copies = items.to_vec().leak();
        copies.iter_mut().for_each(|item| tie(self, item));
        *items = copies;
    }

    fn declaration(&self, decl: &mut Decl) {
        self.each(&mut decl.params, |knot, param: &mut Param| knot.expr(&mut param.ty));
        self.expr(&mut decl.bound);
        if let Kind::Datatype { constructors, includes } = &mut decl.kind {
            self.each(constructors, Self::redirect);
            self.each(includes, Self::expr);
        }
    }

    fn expr(&self, expr: &mut Expr) {
        match expr {
            Expr::Apply(decl, parts) => {
                self.redirect(decl);
                self.each(parts, Self::expr);
            }
            Expr::Operator(_, parts)
            | Expr::Sequence(parts)
            | Expr::List(parts)
            | Expr::Set(parts) => self.each(parts, Self::expr),
            Expr::Map(entries) => self.each(entries, |knot, (key, value)| {
                knot.expr(key);
                knot.expr(value);
            }),
            Expr::Typed(pattern, ty) => {
                for part in [pattern, ty] {
                    let copy = Box::leak(Box::new(**part));
                    self.expr(copy);
                    *part = copy;
                }
            }
            _ => {}
        }
    }
}
