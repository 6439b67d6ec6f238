//! Orders definitions that refer to each other, without recursion.

use std::collections::BTreeMap;

/// The result of [`sort`].
pub struct Sorted {
    /// Every vertex, after all that it refers to, edges that close a cycle aside.
    pub order: Vec<usize>,
    /// Cycles, each from a vertex to the one that refers back to it. There is one if any exists.
    pub cycles: Vec<Vec<usize>>,
}

/// Sorts the vertices `0..edges.len()`, where `edges[v]` are those that `v` refers to.
pub fn sort(edges: &[Vec<usize>]) -> Sorted {
    #[derive(Clone, Copy)]
    enum State {
        New,
        OnPathAt(usize),
        Done,
    }
    let mut states = vec![State::New; edges.len()];
    let mut order = Vec::with_capacity(edges.len());
    let mut cycles = Vec::new();
    let mut path = Vec::new();
    for start in 0..edges.len() {
        if let State::New = states[start] {
            states[start] = State::OnPathAt(0);
            path.push((start, edges[start].iter()));
        }
        while let Some((vertex, rest)) = path.last_mut() {
            let Some(&next) = rest.next() else {
                states[*vertex] = State::Done;
                order.push(*vertex);
                path.pop();
                continue;
            };
            match states[next] {
                State::New => {
                    states[next] = State::OnPathAt(path.len());
                    path.push((next, edges[next].iter()));
                }
                State::OnPathAt(at) if cycles.len() < crate::limits::REPORTED => {
                    cycles.push(path[at..].iter().map(|step| step.0).collect());
                }
                State::OnPathAt(_) | State::Done => {}
            }
        }
    }
    Sorted { order, cycles }
}

/// Sorts only the vertices that are keys of `edges`, for a large graph in which few have edges.
pub fn sort_sparse(edges: &BTreeMap<usize, Vec<usize>>) -> Sorted {
    let vertices: Vec<usize> = edges.keys().copied().collect();
    let positions = |targets: &Vec<usize>| {
        targets
            .iter()
            .filter_map(|target| vertices.binary_search(target).ok())
            .collect()
    };
    let mut sorted = sort(&edges.values().map(positions).collect::<Vec<_>>());
    for position in sorted.cycles.iter_mut().flatten().chain(&mut sorted.order) {
        *position = vertices[*position];
    }
    sorted
}

/// Spells a cycle out as `a -> b -> a`.
pub fn describe<'n>(cycle: &[usize], name: impl Fn(usize) -> &'n str) -> String {
    const SHOWN: usize = 12;
    let mut names: Vec<&str> = cycle.iter().take(SHOWN).map(|&v| name(v)).collect();
    if cycle.len() > SHOWN {
        names.push("...");
    }
    names.push(names[0]);
    names.join(" -> ")
}
