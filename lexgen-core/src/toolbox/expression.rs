//! Regular expressions that simplify themselves as they are built.
//!
//! Equal expressions have equal ids, so comparing is cheap and a result that is exponentially
//! long takes little memory until it is written out.

use rustc_hash::FxHashMap;

use super::spell;
use crate::dfa::reachable::Numbering;
use crate::{CharSet, Encoding, StateId};

pub(super) type Id = StateId;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Set(CharSet),
    /// No part is itself a sequence. With no parts, the empty string.
    Sequence(Vec<Id>),
    /// Sorted. No part is a choice, an option or the empty string, and at most one is a set.
    Choice(Vec<Id>),
    /// The operator is `*`, `+` or `?`.
    Repeat(Id, char),
}

#[derive(Clone, Copy)]
pub(super) struct Measure {
    /// The number of sets, with sharing written out.
    pub(super) size: usize,
    /// An upper bound on the nesting that the regex parser will count.
    pub(super) depth: usize,
    nullable: bool,
}

pub(super) struct Expressions {
    nodes: Numbering<Node>,
    measures: Vec<Measure>,
    /// The parts copied so far.
    pub(super) work: usize,
}

impl Expressions {
    pub(super) const EMPTY: Id = StateId(0);

    pub(super) fn new() -> Self {
        let mut this = Self { nodes: Numbering::new(), measures: Vec::new(), work: 0 };
        this.add(Node::Sequence(Vec::new()));
        this
    }

    pub(super) fn measure(&self, id: Id) -> Measure {
        self.measures[id.index()]
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes.keys[id.index()]
    }

    fn add(&mut self, node: Node) -> Id {
        let parts = match &node {
            Node::Set(_) => &[][..],
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Repeat(inner, _) => std::slice::from_ref(inner),
        };
        let measures = || parts.iter().map(|&part| self.measure(part));
        let size = measures().map(|m| m.size).fold(0, usize::saturating_add);
        let depth = measures().map(|m| m.depth).max().unwrap_or(0);
        let all_nullable = measures().all(|m| m.nullable);
        let (size, depth, nullable) = match node {
            Node::Set(_) => (1, 2, false),
            Node::Sequence(_) => (size, depth + 1, all_nullable),
            Node::Choice(_) => (size, depth + 2, measures().any(|m| m.nullable)),
            Node::Repeat(_, operator) => (size, depth + 2, all_nullable || operator != '+'),
        };
        self.work += 16 + parts.len();
        let id = self.nodes.number(node);
        if id.index() == self.measures.len() {
            self.measures.push(Measure { size, depth, nullable });
        }
        id
    }

    pub(super) fn set(&mut self, set: CharSet) -> Id {
        self.work += set.ranges().len();
        self.add(Node::Set(set))
    }

    fn factors(&self, id: Id) -> Vec<Id> {
        if let Node::Sequence(parts) = self.node(id) { parts.clone() } else { vec![id] }
    }

    fn of_factors(&mut self, parts: &[Id]) -> Id {
        if let [only] = parts { *only } else { self.add(Node::Sequence(parts.to_vec())) }
    }

    /// The body and the operator of a repetition; anything else is itself, once.
    fn repeated(&self, id: Id) -> (Id, char) {
        if let Node::Repeat(inner, operator) = *self.node(id) {
            (inner, operator)
        } else {
            (id, '1')
        }
    }

    pub(super) fn sequence(&mut self, left: Id, right: Id) -> Id {
        let (mut left, mut right) = (self.factors(left), self.factors(right));
        if let (Some(&last), Some(&first)) = (left.last(), right.first()) {
            let ((a, p), (b, q)) = (self.repeated(last), self.repeated(first));
            // Each rule says how many factors on either side become one repetition.
            let merged = if q == '*' && left.ends_with(&self.factors(b)) {
                Some((self.factors(b).len(), 1, b, '+'))
            } else if p == '*' && right.starts_with(&self.factors(a)) {
                Some((1, self.factors(a).len(), a, '+'))
            } else if (p, q) == ('*', '*') && a != b {
                // (x*y)*x* and x*(yx*)* are both (x|y)*.
                let (outer, inner) = (self.factors(a), self.factors(b));
                let parts = outer.strip_prefix(&[first]).map(|y| (b, y));
                parts.or(inner.strip_suffix(&[last]).map(|y| (a, y))).map(|(x, y)| {
                    let y = self.of_factors(y);
                    (1, 1, self.choice(x, y), '*')
                })
            } else {
                match (p, q) {
                    ('*', '*' | '?') | ('?', '*') if a == b => Some((1, 1, a, '*')),
                    ('+', '*' | '?') | ('*' | '?', '+') if a == b => Some((1, 1, a, '+')),
                    _ => None,
                }
            };
            if let Some((from_left, from_right, body, operator)) = merged {
                left.truncate(left.len() - from_left);
                right.drain(..from_right);
                left.push(self.repeat(body, operator));
            }
        }
        left.append(&mut right);
        self.of_factors(&left)
    }

    pub(super) fn repeat(&mut self, id: Id, operator: char) -> Id {
        let nullable = self.measure(id).nullable;
        let operator = if nullable && operator == '+' { '*' } else { operator };
        if let Some(flat) = (operator == '?').then(|| self.flat_options(id)).flatten() {
            return flat;
        }
        match self.node(id).clone() {
            _ if id == Self::EMPTY || (nullable && operator == '?') => id,
            Node::Repeat(_, inner) if inner == operator => id,
            Node::Repeat(inner, _) => self.repeat(inner, '*'),
            // Under a star, (a*|b) and a*b? are both a|b.
            Node::Choice(parts) | Node::Sequence(parts)
                if operator == '*'
                    && (nullable || matches!(self.node(id), Node::Choice(_)))
                    && parts.iter().any(|&part| self.repeated(part).1 != '1') =>
            {
                let bodies: Vec<Id> = parts.iter().map(|&part| self.repeated(part).0).collect();
                let body = bodies.into_iter().reduce(|a, b| self.choice(a, b)).unwrap_or(id);
                let body = self.repeated(body).0;
                self.add(Node::Repeat(body, '*'))
            }
            _ => self.add(Node::Repeat(id, operator)),
        }
    }

    /// `(xx?x?)?` as `x?x?x?`, given the inside: a bounded count must not nest once for each copy.
    fn flat_options(&mut self, id: Id) -> Option<Id> {
        let parts = self.factors(id);
        let ends = [*parts.last()?, *parts.first()?];
        let is_flat = |&option: &Id| {
            let others = parts.iter().copied().filter(|&part| part != option);
            let (body, operator) = self.repeated(option);
            let whole = self.factors(body);
            operator == '?'
                && others.eq(whole.iter().copied())
                && (parts.starts_with(&whole) || parts.ends_with(&whole))
        };
        let option = ends.into_iter().find(is_flat)?;
        let count = parts.iter().filter(|&&part| part == option).count();
        Some(self.of_factors(&vec![option; count + 1]))
    }

    pub(super) fn choice(&mut self, left: Id, right: Id) -> Id {
        self.choice_within(left, right, 16)
    }

    /// `fuel` bounds the recursion of factoring, which is only ever a nicety.
    fn choice_within(&mut self, left: Id, right: Id, fuel: usize) -> Id {
        let mut optional = false;
        let [mut parts, new] = [left, right].map(|id| {
            let (body, operator) = self.repeated(id);
            let id = if operator == '?' { body } else { id };
            optional |= operator == '?' || id == Self::EMPTY;
            match self.node(id) {
                Node::Choice(parts) => parts.clone(),
                _ => Vec::from_iter((id != Self::EMPTY).then_some(id)),
            }
        });
        for part in new {
            let mut others = parts.clone().into_iter().enumerate();
            match others.find_map(|(at, other)| Some((at, self.merge(other, part, fuel)?))) {
                Some((at, merged)) => parts[at] = merged,
                None => parts.push(part),
            }
        }
        parts.sort_unstable();
        parts.dedup();
        let id = match parts[..] {
            [] => Self::EMPTY,
            [only] => only,
            _ => self.add(Node::Choice(parts)),
        };
        if optional { self.repeat(id, '?') } else { id }
    }

    /// Two alternatives as one, if they have something in common.
    fn merge(&mut self, a: Id, b: Id, fuel: usize) -> Option<Id> {
        self.work += 1;
        match (self.node(a), self.node(b)) {
            _ if a == b || self.repeated(a).0 == b => return Some(a),
            _ if self.repeated(b).0 == a => return Some(b),
            (Node::Set(a), Node::Set(b)) => return Some(self.set(a.union(b))),
            _ => {}
        }
        let (a, b) = (self.factors(a), self.factors(b));
        self.work += (a.len() + b.len()) / 8;
        let prefix = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
        let tails = a[prefix..].iter().rev().zip(b[prefix..].iter().rev());
        let suffix = tails.take_while(|(x, y)| x == y).count();
        if prefix + suffix == 0 || fuel == 0 {
            return None;
        }
        let [x, y] = [&a, &b].map(|parts| self.of_factors(&parts[prefix..parts.len() - suffix]));
        let middle = self.choice_within(x, y, fuel - 1);
        let [before, after] = [&a[..prefix], &a[a.len() - suffix..]].map(|p| self.of_factors(p));
        let start = self.sequence(before, middle);
        Some(self.sequence(start, after))
    }

    /// The text of an expression whose size and depth are known to be modest.
    pub(super) fn write(&self, id: Id, encoding: Encoding) -> String {
        let mut writer = Writer { all: self, encoding, text: String::new(), sets: <_>::default() };
        writer.write(id, Place::Alone);
        writer.text
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    InSequence,
    BeforeOperator,
}

struct Writer<'a> {
    all: &'a Expressions,
    encoding: Encoding,
    text: String,
    sets: FxHashMap<Id, String>,
}

impl Writer<'_> {
    fn write(&mut self, id: Id, place: Place) {
        let node = self.all.node(id);
        let grouped = match node {
            Node::Set(_) => false,
            Node::Choice(_) => place >= Place::InSequence,
            _ => place == Place::BeforeOperator || id == Expressions::EMPTY,
        };
        self.text += if grouped { "(" } else { "" };
        match node {
            Node::Set(set) => {
                self.text += self.sets.entry(id).or_insert_with(|| spell(set, self.encoding));
            }
            Node::Sequence(parts) => {
                for run in parts.chunk_by(|a, b| a == b) {
                    if let (body, '?') = self.all.repeated(run[0])
                        && run.len() > 1
                    {
                        self.write(body, Place::BeforeOperator);
                        self.text += &format!("{{0,{}}}", run.len());
                    } else if run.len() > 4 {
                        self.write(run[0], Place::BeforeOperator);
                        self.text += &format!("{{{}}}", run.len());
                    } else {
                        run.iter().for_each(|&part| self.write(part, Place::InSequence));
                    }
                }
            }
            Node::Choice(parts) => {
                for (number, &part) in parts.iter().enumerate() {
                    self.text += if number > 0 { "|" } else { "" };
                    self.write(part, Place::Alone);
                }
            }
            &Node::Repeat(inner, operator) => {
                self.write(inner, Place::BeforeOperator);
                self.text.push(operator);
            }
        }
        self.text += if grouped { ")" } else { "" };
    }
}
