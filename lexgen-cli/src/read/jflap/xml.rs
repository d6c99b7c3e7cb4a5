//! The parts of an XML document, and the lines that they are on.

use roxmltree::Node;

use crate::read::reading::{Problem, Reading};

pub(super) fn children<'a>(
    node: Node<'a, 'a>,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

pub(super) fn text_of<'a>(node: Node<'a, 'a>, name: &'a str) -> Option<String> {
    let child = children(node, name).next()?;
    Some(child.children().filter(Node::is_text).filter_map(|text| text.text()).collect())
}

pub(super) fn problem(node: Node<'_, '_>, message: impl ToString) -> Problem {
    Problem::at(node.document().text_pos_at(node.range().start).row as usize, message)
}

pub(super) fn warn(node: Node<'_, '_>, message: String, reading: &mut Reading) {
    // Finding a line takes a pass over the file, so it is done only for a warning that is shown.
    if reading.has_room() && reading.warnings.iter().all(|known| known.message != message) {
        let Problem { line, message } = problem(node, message);
        reading.warn(line, message);
    }
}
