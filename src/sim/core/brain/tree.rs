//! Behaviour trees: the nodes that choose, and how a visit walks them.

use bevy::prelude::*;

use super::{Memory, Status};
use crate::sim::core::{Access, Id, Secs, Ticks, Verb};

type Test = fn(&World, Id) -> bool;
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
        Self { label, rule, children, span }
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

    /// A behaviour that also does this on every visit on which it runs.
    pub fn and_then(mut self, verb: Verb) -> Self {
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
        let now = world.now();
        let mut visit = Visit { world, id, now, next: now + Secs(1.0).ticks(), not_before: now };
        if self.0.visit(&mut visit, memory) != Status::Running {
            visit.again_in(1);
        }
        visit.next.max(visit.not_before)
    }

    /// Each node's depth and label, in the order of a brain's memory.
    pub fn outline(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let mut stack = vec![(0, &self.0)];
        std::iter::from_fn(move || {
            let (depth, node) = stack.pop()?;
            stack.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
            Some((depth, node.label))
        })
    }
}
