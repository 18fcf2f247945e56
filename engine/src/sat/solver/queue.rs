//! The order of decisions: the variable that was last in a conflict goes first.
//!
//! This is the move-to-front queue of Armin Biere and Andreas Fröhlich, *Evaluating CDCL Variable
//! Scoring Schemes* (SAT 2015). Unlike a heap it takes constant time to unassign a variable, which
//! counts when there are many easy calls.

use crate::sat::literal::Form;

/// ⊥ always has a value, so it can be the head of the ring, in front of the first and behind the last.
const HEAD: Form = Form::FALSE;

#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    ahead: Form,
    behind: Form,
    /// It grows towards the front. It is 0 for what is never decided.
    stamp: u64,
}

pub(super) struct Queue {
    links: Vec<Link>,
    /// Every variable ahead of this one has a value.
    cursor: Form,
    stamp: u64,
}

impl Queue {
    /// A queue of `decided`, with the last of them in front.
    pub(super) fn new(forms: usize, decided: impl Iterator<Item = Form>) -> Self {
        let mut queue = Queue {
            links: vec![Link::default(); forms],
            cursor: HEAD,
            stamp: 0,
        };
        for form in decided.filter(|&form| form != HEAD) {
            queue.push(form);
            queue.cursor = form;
        }
        queue
    }

    /// The number of variables, decided or not.
    pub(super) fn len(&self) -> usize {
        self.links.len()
    }

    fn push(&mut self, form: Form) {
        let front = std::mem::replace(&mut self.links[HEAD.index()].behind, form);
        self.links[front.index()].ahead = form;
        self.stamp += 1;
        self.links[form.index()] = Link {
            ahead: HEAD,
            behind: front,
            stamp: self.stamp,
        };
    }

    /// Moves variables that have values to the front, and keeps their order.
    pub(super) fn bump(&mut self, forms: &mut [Form]) {
        forms.sort_unstable_by_key(|form| self.links[form.index()].stamp);
        for &form in forms.iter() {
            let link = self.links[form.index()];
            if link.stamp != 0 {
                self.links[link.ahead.index()].behind = link.behind;
                self.links[link.behind.index()].ahead = link.ahead;
                self.push(form);
            }
        }
    }

    /// Notes that `form` has lost its value.
    #[inline]
    pub(super) fn release(&mut self, form: Form) {
        if self.links[form.index()].stamp > self.links[self.cursor.index()].stamp {
            self.cursor = form;
        }
    }

    /// The first variable that has no value.
    pub(super) fn next(&mut self, is_open: impl Fn(Form) -> bool) -> Option<Form> {
        while self.cursor != HEAD && !is_open(self.cursor) {
            self.cursor = self.links[self.cursor.index()].behind;
        }
        (self.cursor != HEAD).then_some(self.cursor)
    }
}
