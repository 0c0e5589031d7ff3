//! A proof as a graph for Graphviz, one graph a proof.

use std::fmt::Write;

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use super::exhibit::Section;
use super::figure::Node;
use super::format::Style;
use super::layout::{Layout, figure};
use super::line::{Face, Line};
use super::net::{Net, levels};
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use super::working::{as_text, working};
use crate::base::budget::Limit;
use crate::base::text::printable;
use crate::proof::StepNumber;

const RULER: Ruler = Ruler::Print;

/// Nodes and edges hold their attributes.
#[derive(Default)]
struct Drawing {
    graph: DiGraph<String, String>,
    /// Nodes that stand in one row, in this order.
    rows: Vec<Vec<NodeIndex>>,
}

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    limit: &mut SizeLimit,
) -> Result<String, Limit> {
    let mut out = String::new();
    for section in sections {
        let mut drawing = Drawing::default();
        let most = RULER.columns(options.columns());
        let mut captions = RULER.wrap(&Line::roman(section.proof.input()), most);
        captions.extend(section.title.as_deref().map(Line::roman));
        let root = if options.style == Style::Net {
            let options = options.features(false);
            let setter = Typesetter::new(section.proof, &options, RULER);
            captions.extend(
                setter
                    .term(section.proof.root())
                    .iter()
                    .flat_map(|term| RULER.wrap(term, most)),
            );
            drawing.net(&Net::new(&setter, limit)?)
        } else {
            let options = Layout::new(section.proof, options, RULER, limit)?.options;
            drawing.tree(&figure(section.proof, &options, RULER, limit)?, &options)
        };
        let steps = working(section, options, Ruler::Terminal, limit)?;
        if !steps.is_empty() {
            drawing.note(root, &as_text(&steps).join("\n"));
        }
        if let Some(meaning) = section.matrix() {
            let matrix = meaning.matrix(60);
            limit.take(matrix.len())?;
            drawing.note(root, &matrix);
        }
        drawing.write(&captions, &mut out);
    }
    Ok(out)
}

impl Drawing {
    fn node(&mut self, step: StepNumber, lines: &[Line]) -> NodeIndex {
        self.graph
            .add_node(format!("class=\"step-{step}\" label={}", label(lines)))
    }

    /// A box of monospaced text under a node.
    fn note(&mut self, node: NodeIndex, text: &str) {
        let lines: Vec<String> = text.lines().map(|line| escape(line) + "\\l").collect();
        let note = self.graph.add_node(format!(
            "shape=box fontname=monospace label={}",
            quoted(&lines)
        ));
        self.graph.add_edge(node, note, "style=dotted".to_owned());
    }

    /// Gives the root.
    fn tree(&mut self, nodes: &[Node], options: &Exporter) -> NodeIndex {
        let most = RULER.columns(options.columns()) / 2.0;
        for node in nodes {
            let mut lines = Vec::new();
            if let Some(rule) = node.label.as_ref().filter(|label| !label.is_empty()) {
                let numbered = rule.runs().map(|(face, text)| {
                    if face == Face::Superscript {
                        format!(" {text}")
                    } else {
                        text
                    }
                });
                lines.push(Line::roman(&format!("({})", numbered.collect::<String>())));
            }
            lines.extend(node.statement.iter().flat_map(|row| RULER.wrap(row, most)));
            let index = self.node(node.step, &lines);
            for premise in &node.premises {
                self.graph
                    .add_edge(NodeIndex::new(*premise), index, String::new());
            }
        }
        if options.style == Style::Natural {
            self.words(nodes);
        } else {
            (0..nodes.len())
                .for_each(|index| self.graph[NodeIndex::new(index)].push_str(" ordering=in"));
        }
        NodeIndex::new(nodes.len() - 1)
    }

    /// Puts the words of a tree in one row, and its leaves in the next.
    fn words(&mut self, nodes: &[Node]) {
        let mut words = Vec::new();
        let mut leaves = Vec::new();
        let mut agenda = vec![nodes.len() - 1];
        while let Some(index) = agenda.pop() {
            let Node {
                step,
                premises,
                word,
                ..
            } = &nodes[index];
            agenda.extend(premises.iter().rev());
            if premises.is_empty() {
                leaves.push(NodeIndex::new(index));
            }
            if word.is_some() {
                let word = self.node(*step, word.as_slice());
                self.graph
                    .add_edge(word, NodeIndex::new(index), "weight=20".to_owned());
                words.push(word);
            }
        }
        self.rows.extend([words, leaves]);
    }

    /// Gives the goal.
    fn net(&mut self, net: &Net) -> NodeIndex {
        let mut basic = Vec::new();
        let mut terminals = Vec::new();
        for vertex in &net.vertices {
            if vertex.parts.is_empty() {
                let signed = vertex
                    .label
                    .clone()
                    .with(Face::Roman, if vertex.is_output { "⁺" } else { "⁻" });
                basic.push(self.graph.add_node(format!("label={}", label(&[signed]))));
                continue;
            }
            let sign = label(std::slice::from_ref(&vertex.label));
            let index = self.graph.add_node(format!(
                "shape=circle fixedsize=true width=0.25 height=0.25 label={sign}"
            ));
            for part in &vertex.parts {
                let style = if vertex.is_par { "style=dashed" } else { "" };
                self.graph
                    .add_edge(NodeIndex::new(*part), index, style.to_owned());
            }
        }
        for terminal in &net.terminals {
            let index = self.node(
                terminal.step,
                &[terminal.category.clone(), terminal.word.clone()],
            );
            self.graph.add_edge(
                NodeIndex::new(terminal.vertex),
                index,
                "weight=20".to_owned(),
            );
            terminals.push(index);
        }
        // Graphviz cannot nest edges within a row, so each link has a node above those that it spans.
        for (link, level) in net.links.iter().zip(levels(&net.links)) {
            let axiom = self
                .graph
                .add_node("class=axiom label=\"ax\" fontsize=10".to_owned());
            for (end, port) in link.iter().zip(["w", "e"]) {
                let attributes = format!("class=axiom minlen={level} tailport={port} headport=n");
                self.graph.add_edge(axiom, NodeIndex::new(*end), attributes);
            }
        }
        let goal = terminals.last().copied().unwrap_or_default();
        self.rows.extend([basic, terminals]);
        goal
    }

    fn write(mut self, captions: &[Line], out: &mut String) {
        _ = writeln!(
            out,
            "digraph proof {{\n    graph [ labelloc=t nodesep=0.2 ranksep=0.3 label={} ]",
            label(captions)
        );
        out.push_str("    node [ shape=plaintext width=0 height=0 margin=\"0.04,0.03\" ]\n");
        out.push_str("    edge [ arrowhead=none penwidth=0.7 ]\n");
        for row in &self.rows {
            for pair in row.windows(2) {
                self.graph
                    .add_edge(pair[0], pair[1], "style=invis".to_owned());
            }
            let members: Vec<String> = row.iter().map(|node| node.index().to_string()).collect();
            _ = writeln!(out, "    {{ rank=same {} }}", members.join(" "));
        }
        let config = [
            Config::GraphContentOnly,
            Config::NodeNoLabel,
            Config::EdgeNoLabel,
        ];
        let content = Dot::with_attr_getters(
            &self.graph,
            &config,
            &|_, edge| format!("{} ", edge.weight()),
            &|_, (_, attributes)| format!("{attributes} "),
        );
        _ = writeln!(out, "{content}}}");
    }
}

fn label(lines: &[Line]) -> String {
    quoted(
        &lines
            .iter()
            .map(|line| escape(&line.to_string()) + "\\n")
            .collect::<Vec<_>>(),
    )
}

/// A string for each line, since Graphviz limits the length of one.
fn quoted(lines: &[String]) -> String {
    let text = lines.join("\" + \"");
    format!(
        "\"{}\"",
        text.strip_suffix("\\n")
            .filter(|_| !lines.is_empty())
            .unwrap_or(&text)
    )
}

/// Graphviz reads backslashes and entities in a label.
fn escape(text: &str) -> String {
    printable(text)
        .collect::<String>()
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
