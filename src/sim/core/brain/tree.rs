//! Behaviour trees: the nodes that choose, and how a visit walks them.

use bevy::prelude::*;

use super::{Memory, Status};
use crate::sim::core::trace::{self, Origin};
use crate::sim::core::{Access, Hook, Id, Secs, Ticks};

type Test = fn(&World, Id) -> bool;
type Reason = Box<dyn Fn(&World, Id) -> String + Send + Sync>;
type Behaviour = Box<dyn Fn(&mut Visit, &mut Memory) -> Status + Send + Sync>;

enum Rule {
    Priority(Secs),
    While(Test),
    If(Test),
    Sequence,
    Leaf(Behaviour),
}

pub struct Node {
    label: &'static str,
    rule: Rule,
    reason: Option<Reason>,
    children: Vec<Node>,
    /// How many nodes it spans, itself included. Its memory comes first, then each child's span in turn.
    span: usize,
}

/// One thing's turn to think.
pub struct Visit<'w> {
    pub world: &'w mut World,
    pub id: Id,
    pub now: Ticks,
    next: Ticks,
    not_before: Ticks,
    is_traced: bool,
}

impl Visit<'_> {
    /// Asks for the next visit to come no later than this.
    pub fn again_in(&mut self, ticks: Ticks) {
        self.next = self.next.min(self.now + ticks.max(1));
    }

    /// Puts the next visit off, for a behaviour that is done at once but is not to be asked again at once.
    pub fn rest_for(&mut self, ticks: Ticks) {
        self.not_before = self.now + ticks;
    }
}

impl Node {
    fn new(label: &'static str, rule: Rule, children: Vec<Self>) -> Self {
        let span = 1 + children.iter().map(|child| child.span).sum::<usize>();
        Self { label, rule, reason: None, children, span }
    }

    /// Once a period, the first child not to fail wins. In between, only the running child continues.
    pub fn priority(period: Secs, children: impl Into<Vec<Self>>) -> Self {
        Self::new("first that applies", Rule::Priority(period), children.into())
    }

    /// Tests at every visit, and aborts the child when the test fails.
    pub fn during(label: &'static str, test: Test, child: Self) -> Self {
        Self::new(label, Rule::While(test), vec![child])
    }

    /// Tests only before starting the child.
    pub fn when(label: &'static str, test: Test, child: Self) -> Self {
        Self::new(label, Rule::If(test), vec![child])
    }

    /// Runs its children in turn until one fails.
    pub fn sequence(children: impl Into<Vec<Self>>) -> Self {
        Self::new("in turn", Rule::Sequence, children.into())
    }

    /// A behaviour. Its memory has the status `Ready` on the visit that starts it.
    pub fn leaf(label: &'static str, act: impl Fn(&mut Visit, &mut Memory) -> Status + Send + Sync + 'static) -> Self {
        Self::new(label, Rule::Leaf(Box::new(act)), Vec::new())
    }

    /// Says in words what its choice rests on: the values that it reads, and what it needs of them.
    pub fn because(self, reason: impl Fn(&World, Id) -> String + Send + Sync + 'static) -> Self {
        Self { reason: Some(Box::new(reason)), ..self }
    }

    pub fn label(&self) -> &'static str {
        self.label
    }

    #[cfg(feature = "client")]
    pub fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }

    /// `None` for a node that only orders its children.
    pub fn reason(&self, world: &World, id: Id) -> Option<String> {
        self.reason.as_ref().map(|reason| reason(world, id))
    }

    /// A behaviour that also does this on every visit on which it runs.
    pub fn and_then(mut self, verb: Hook) -> Self {
        if let Rule::Leaf(act) = self.rule {
            self.rule = Rule::Leaf(Box::new(move |visit, memory| {
                let status = act(visit, memory);
                if status == Status::Running {
                    verb(visit.world, visit.id);
                }
                status
            }));
        }
        self
    }

    fn visit(&self, visit: &mut Visit, memory: &mut [Memory]) -> Status {
        let (own, below) = memory.split_first_mut().expect("a node spans at least itself");
        if own.status != Status::Running {
            *own = Memory::default();
        }
        own.status = match &self.rule {
            Rule::Leaf(act) if visit.is_traced => {
                let outer = trace::set_origin(visit.world, Origin::Brain(visit.id, self.label));
                let status = act(visit, own);
                trace::set_origin(visit.world, outer);
                status
            }
            Rule::Leaf(act) => act(visit, own),
            Rule::Priority(period) => self.visit_priority(*period, visit, own, below),
            Rule::Sequence => self.visit_sequence(visit, own, below),
            Rule::If(_) if own.status == Status::Running => self.visit_sequence(visit, own, below),
            Rule::If(test) | Rule::While(test) if test(visit.world, visit.id) => self.visit_sequence(visit, own, below),
            Rule::If(_) | Rule::While(_) => {
                below.fill(Memory::default());
                Status::Failed
            }
        };
        own.status
    }

    fn with_memory<'m>(&self, mut below: &'m mut [Memory]) -> impl Iterator<Item = (&Self, &'m mut [Memory])> {
        self.children.iter().map_while(move |child| Some((child, below.split_off_mut(..child.span)?)))
    }

    /// `step` is the child in hand.
    fn visit_sequence(&self, visit: &mut Visit, own: &mut Memory, below: &mut [Memory]) -> Status {
        for (child, memory) in self.with_memory(below).skip(own.step as usize) {
            match child.visit(visit, memory) {
                Status::Succeeded => own.step += 1,
                status => return status,
            }
        }
        Status::Succeeded
    }

    /// `step` is the child that won, and `deadline` is when the list is next tried.
    fn visit_priority(&self, period: Secs, visit: &mut Visit, own: &mut Memory, below: &mut [Memory]) -> Status {
        let continues = own.status == Status::Running
            && visit.now < own.deadline
            && (self.with_memory(below).nth(own.step as usize))
                .is_some_and(|(child, memory)| child.visit(visit, memory) == Status::Running);
        if continues {
            visit.again_in(own.deadline - visit.now);
            return Status::Running;
        }

        own.deadline = visit.now + period.ticks();
        visit.again_in(period.ticks());
        let mut outcome = Status::Failed;
        for (index, (child, memory)) in (0..).zip(self.with_memory(below)) {
            if outcome == Status::Failed {
                (outcome, own.step) = (child.visit(visit, memory), index);
            } else {
                memory.fill(Memory::default());
            }
        }
        outcome
    }
}

pub struct Tree(pub Node);

impl Tree {
    /// Visits the tree, and returns the tick of the next visit.
    pub(super) fn run(&self, world: &mut World, id: Id, memory: &mut [Memory]) -> Ticks {
        let (now, is_traced) = (world.now(), trace::is_on(world));
        let mut visit = Visit { world, id, now, next: now + Secs(1.0).ticks(), not_before: now, is_traced };
        if self.0.visit(&mut visit, memory) != Status::Running {
            visit.again_in(1);
        }
        visit.next.max(visit.not_before)
    }

    /// The behaviour that won the last visit, with its place in a brain's memory.
    pub fn winner(&self, memory: &[Memory]) -> Option<(usize, &'static str)> {
        let (mut node, mut place) = (&self.0, 0);
        loop {
            let own = memory.get(place).filter(|own| matches!(own.status, Status::Running | Status::Succeeded))?;
            let Some(last) = node.children.len().checked_sub(1) else { return Some((place, node.label)) };
            let chosen = last.min(own.step as usize);
            place += 1 + node.children[..chosen].iter().map(|child| child.span).sum::<usize>();
            node = &node.children[chosen];
        }
    }

    /// Each node and its depth, in the order of a brain's memory.
    pub fn outline(&self) -> impl Iterator<Item = (usize, &Node)> {
        let mut stack = vec![(0, &self.0)];
        std::iter::from_fn(move || {
            let (depth, node) = stack.pop()?;
            stack.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }
}
