//! A proof in natural deduction: with its words on top, or with `Γ ⊢ A` at each step.

use super::figure::{Node, Words};
use super::format::Style;
use super::line::{Face, Line};
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use crate::base::budget::Limit;
use crate::proof::StepNumber;
use crate::proof::{Inference, Mark};

pub(super) fn figure(setter: &Typesetter<'_>, limit: &mut SizeLimit) -> Result<Vec<Node>, Limit> {
    let proof = setter.proof;
    let has_judgments = setter.options.style == Style::Judgments;
    let shows_strings = setter
        .options
        .strings
        .unwrap_or_else(|| proof.is_discontinuous());
    let mut strings = (has_judgments || shows_strings).then(|| proof.strings());
    let mut nodes: Vec<Node> = Vec::new();
    for step in proof.steps() {
        let string = strings.as_mut().and_then(Iterator::next);
        let string = string.as_deref();
        let mut node = match string {
            Some(context) if has_judgments => judgment(setter, step, context),
            _ => conclusion(setter, step, string, &nodes),
        };
        node.step = step;
        node.statement.extend(setter.denotation(step));
        node.premises = proof
            .inference(step)
            .premises()
            .iter()
            .map(|premise| premise.index())
            .collect();
        limit.take(node.bytes())?;
        nodes.push(node);
    }
    Ok(nodes)
}

/// A step of the tree that has the words on top, under its string if that is shown.
fn conclusion(
    setter: &Typesetter<'_>,
    step: StepNumber,
    string: Option<&[Mark]>,
    earlier: &[Node],
) -> Node {
    let proof = setter.proof;
    let inference = proof.inference(step);
    let string = string.map(|marks| setter.string(marks, " "));
    let mut node = Node {
        brief: setter.conclusion(step),
        ..Node::default()
    };
    if let Some(edge) = proof.edge(step) {
        // In a sequent, only the string of an assumption shows its gaps.
        node.word = string
            .filter(|_| proof.is_of_sequent())
            .or_else(|| setter.word(step));
        node.label = Some(Line::default());
        node.statement.push(setter.conclusion(step));
        node.words = Some(Words::Span(edge.span.clone()));
    } else if let Inference::Hypothesis(_) = inference {
        let number = setter.terms.number(step).to_string();
        // Its term or its formula names it too.
        let is_named = setter.options.terms || setter.options.formulas;
        node.statement
            .extend(string.filter(|_| !is_named || proof.gaps(step) > 0));
        let bracketed = Line::roman("[")
            .then(setter.labelled(step))
            .with(Face::Roman, "]");
        node.statement
            .push(bracketed.with(Face::Superscript, &number));
    } else {
        node.label = Some(numbered_rule(setter, inference));
        node.statement.extend(string.clone());
        node.statement.push(setter.labelled(step));
        node.words = string
            .map(Words::String)
            .or_else(|| span(inference, earlier));
    }
    node
}

/// The name of a rule, with the numbers of the hypotheses that it discharges.
fn numbered_rule(setter: &Typesetter<'_>, inference: &Inference) -> Line {
    let discharged = inference.discharged().iter();
    let numbers: Vec<String> = discharged
        .map(|hypothesis| setter.terms.number(*hypothesis).to_string())
        .collect();
    let mut label = setter.rule(inference.name());
    if !numbers.is_empty() {
        label.push(Face::Roman, setter.ruler.pick(" ", ""));
        label.push(
            Face::Superscript,
            &numbers.join(setter.ruler.pick(" ", ",")),
        );
    }
    label
}

/// From the first word of the premises to the last.
fn span(inference: &Inference, earlier: &[Node]) -> Option<Words> {
    let spans =
        inference
            .premises()
            .iter()
            .filter_map(|premise| match &earlier[premise.index()].words {
                Some(Words::Span(span)) => Some(span.clone()),
                Some(Words::String(_)) | None => None,
            });
    spans
        .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
        .map(Words::Span)
}

/// `Γ ⊢ A`. The context has the words and variables of a sentence, and the categories of a bare sequent.
fn judgment(setter: &Typesetter<'_>, step: StepNumber, context: &[Mark]) -> Node {
    let proof = setter.proof;
    let turnstile = |assumption: &dyn Fn(StepNumber) -> Line| {
        let context = if proof.is_of_sequent() {
            setter.configuration(context, assumption)
        } else {
            setter.string(context, ", ")
        };
        context.with(Face::Roman, " ⊢ ")
    };
    let name = match proof.inference(step) {
        Inference::Word(_) if !proof.is_of_sequent() => "Lex",
        Inference::Word(_) | Inference::Hypothesis(_) => "Ax",
        inference => inference.name(),
    };
    Node {
        label: Some(setter.rule(name)),
        statement: vec![turnstile(&|leaf| setter.labelled(leaf)).then(setter.labelled(step))],
        brief: turnstile(&|leaf| setter.conclusion(leaf)).then(setter.conclusion(step)),
        ..Node::default()
    }
}
