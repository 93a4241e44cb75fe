//! A derivation as proof trees that each fit a page. What does not fit gets a name and stands apart.

use std::collections::{BTreeSet, HashMap};

use super::{Derivation, Node, calls};
use crate::typeset::latex::{self, Inference, Part, prose};

const GEOMETRY: &str = "a4paper,landscape,margin=1.5cm,includefoot";
/// In ems, a little less than the page has.
const WIDTH: f32 = 73.0;
const HEIGHT: f32 = 38.0;
const WIDEST_CONCLUSION: f32 = 60.0;
const TALLEST_PREMISE: f32 = 30.0;
/// Under a name, a taller conclusion is not repeated.
const TALLEST_REPEATED: f32 = 4.0;
const NAME_WIDTH: f32 = 3.0;
/// Stands around the index of a node, until the names are known. Escaped text never holds it.
const MARK: char = '\0';

pub fn document(derivation: &Derivation, title: &str) -> String {
    let (mut inferences, mut named) = (HashMap::new(), BTreeSet::new());
    for (index, node) in derivation.nodes.iter().enumerate().rev() {
        let inference = infer(node, &inferences, &mut named);
        for premise in node.premises.iter().filter(|premise| !named.contains(premise)) {
            inferences.remove(premise);
        }
        inferences.insert(index, inference);
    }
    let mut body = format!("\\rmltitle{{{}}}\n", prose(title));
    body.extend(derivation.note_on_cuts().map(|note| prose(&note) + "\\par\n"));
    if !named.is_empty() {
        body += "Each $\\mathcal{D}_n$ stands for a derivation that is given further on.\\par\n";
    }
    body += &tree(&inferences[&0]);
    for index in &named {
        body += &format!("\\rmlheading{{{}}}\n{}", name(*index), tree(&inferences[index]));
    }
    if !derivation.definitions.is_empty() {
        body += "\\rmlheading{where}\n";
    }
    for definition in &derivation.definitions {
        body += &Part::formula(definition, WIDEST_CONCLUSION).paragraphs();
    }
    let numbers: HashMap<_, _> = named.iter().map(usize::to_string).zip(1_usize..).collect();
    let numbered = body.split(MARK).enumerate().map(|(position, text)| match position % 2 {
        0 => text.to_owned(),
        _ => numbers[text].to_string(),
    });
    latex::document(GEOMETRY, &numbered.collect::<String>())
}

/// Names premises, the widest first, until the others fit side by side.
fn infer(node: &Node, done: &HashMap<usize, Inference>, named: &mut BTreeSet<usize>) -> Inference {
    let mut inference = Inference {
        name: Part::rule_name(node.rule.as_deref(), WIDEST_CONCLUSION),
        premises: node.premises.iter().map(|premise| done[premise].part(WIDTH)).collect(),
        conclusion: Part::formula(&node.conclusion, WIDEST_CONCLUSION),
    };
    if node.cut > 0 {
        let note = format!("$\\vdots$~\\emph{{{} cut}}", calls(node.cut));
        inference.premises.push(Part::line(&note, 9.0));
    }
    let mut order: Vec<_> = (0..node.premises.len()).collect();
    order.sort_by(|&a, &b| inference.premises[b].width.total_cmp(&inference.premises[a].width));
    let mut excess = inference.natural_width() - WIDTH;
    for position in order {
        let (index, whole) = (node.premises[position], &mut inference.premises[position]);
        let premise = &done[&index];
        let mut reference = vec![Part::line(&name(index), NAME_WIDTH)];
        reference.extend(
            (premise.conclusion.height <= TALLEST_REPEATED).then(|| premise.conclusion.clone()),
        );
        let reference = Part::centred(reference);
        if whole.height > TALLEST_PREMISE || excess > 0.0 && !premise.premises.is_empty() {
            excess -= whole.width - reference.width;
            *whole = reference;
            named.insert(index);
        }
    }
    inference
}

fn name(index: usize) -> String {
    format!("$\\mathcal{{D}}_{{{MARK}{index}{MARK}}}$")
}

fn tree(inference: &Inference) -> String {
    match inference.part(WIDTH) {
        part if part.height > HEIGHT => inference.paragraphs(WIDTH),
        part => {
            format!("\\begin{{rmlfigures}}\n\\rmlfit{{{}}}\n\\end{{rmlfigures}}\n", part.latex())
        }
    }
}
