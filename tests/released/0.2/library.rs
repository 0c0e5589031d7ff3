//! A program that uses what release 0.2 added to the library.

use std::collections::HashSet;
use std::error::Error as Failure;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use tacg::api::{self, Answer, Form, Prover, Status, Verdict};
use tacg::{
    BaseType, Budget, Cancel, Count, Decoding, Exporter, Format, Formula, FormulaError, Grammar,
    Limit, Loader, Model, Notation, NotationError, Rejection, Style, Type, Value,
};

type Outcome = Result<(), Box<dyn Failure>>;

fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/released/0.2")
        .join(name)
}

fn typed() -> Grammar {
    Grammar::load(file("typed.tacg")).unwrap()
}

#[test]
fn types_keep_their_traits() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug>() {}
    fn answer<T: Answer + 'static>() {}
    fn error<T: Failure + Send + Sync>() {}
    fn plain<T: Copy + Eq>() {}
    shared::<(
        Cancel,
        Decoding,
        Formula,
        Model,
        Type,
        BaseType,
        Value,
        api::Heading,
        api::Written,
    )>();
    shared::<(
        api::ProveOptions,
        api::EvalOptions,
        api::ExplainOptions,
        api::ExportOptions,
    )>();
    shared::<(
        api::TruthOptions,
        api::InferOptions,
        api::CasesOptions,
        api::MorphOptions,
    )>();
    answer::<api::Proofs>();
    answer::<api::Evaluation>();
    answer::<api::Explanation>();
    answer::<api::Export>();
    answer::<api::Truth>();
    answer::<api::Inference>();
    answer::<api::Cases>();
    answer::<api::Analyses>();
    answer::<api::Spellings>();
    answer::<api::Report>();
    answer::<api::TestReport>();
    answer::<api::Verification>();
    error::<FormulaError>();
    error::<NotationError>();
    error::<api::FitError>();
    plain::<(
        Notation,
        Form,
        Status,
        Verdict,
        api::Relation,
        api::NameKind,
    )>();
    plain::<(api::Polarity, api::Tense, api::Factuality)>();
}

#[test]
fn proving_and_evaluating() -> Outcome {
    let mut options = api::ProveOptions::default();
    options.budget = Budget::default();
    options.all = true;
    options.first = Count::from(2).less_one();
    options.limit = 5;
    let sequent = r"s/s, s, s\s => s";
    let proofs = api::prove(Prover::Sequents, sequent, &options);
    assert_eq!((proofs.shown.len(), proofs.more), (1, false));
    let api::Heading {
        input,
        verdict,
        proofs: count,
        reason,
        ..
    } = &proofs.heading;
    assert_eq!(
        (&**input, verdict.name(), count.to_u64(), reason),
        (sequent, "derivable", Some(2), &None)
    );
    let written = api::prove_written(None, sequent, &options, Form::Json);
    assert_eq!(written.text, proofs.json() + "\n");
    assert_eq!((written.status, &*written.remarks), (Status::Accepted, ""));
    let rejected = api::Heading::rejected("x", &Rejection::Limit(Limit::Steps));
    assert_eq!(
        <api::Proofs>::rejected(rejected, &options).status().code(),
        3
    );
    assert_eq!(
        api::Heading::unproved("x", Verdict::Error, "why".into()).status(),
        Status::Wrong
    );
    assert_eq!(
        ExitCode::from(Verdict::Anomalous.status()),
        ExitCode::from(1)
    );

    let grammar = typed();
    let mut options = api::EvalOptions::default();
    (options.budget, options.all, options.limit) = (Budget::default(), true, 1);
    options.notation = Notation::Ascii;
    let answer = api::eval(&grammar, "every owl hoots", &options);
    assert_eq!(answer.heading.verdict, Verdict::Meaningful);
    assert!(!answer.more && answer.json().contains("all x. owl(x) -> hoot(x)"));
    let written = api::eval_written(
        Prover::Grammar(&grammar),
        "every owl hoots",
        &options,
        Form::Text,
    );
    assert_eq!(written.text, answer.written(Form::Text).text);
    let reading = &answer.readings[0];
    assert!(reading.is_formula_alone() && reading.text().contains("owl(x)"));
    let formulas = grammar.discourse(&[reading], Budget::default())?;
    assert_eq!(formulas, [reading.formula.clone()?]);
    assert_eq!(grammar.axioms()[0].to_string(), "∀x. owl(x) → bird(x)");

    let marked = Grammar::parse("sort a, b\nw : s = f(a <= b)")?.prove("w")?;
    let reading = marked
        .readings()
        .ignoring_markers()
        .next()
        .expect("it has one")?;
    assert!(
        marked.readings().next().is_none() && matches!(reading.formula, Err(FormulaError::Untyped))
    );
    Ok(())
}

#[test]
fn formulas_and_types() -> Outcome {
    let redex: Formula = r"(\x. hoot(x) & rain)(ann)".parse()?;
    let formula = redex.normal_form(Budget::default())?;
    assert_eq!(
        HashSet::from([formula.clone(), "hoot(ann) ∧ rain".parse()?]).len(),
        1
    );
    assert_eq!(
        (formula.ty(), &*formula.write(Notation::Ascii)?),
        (Type::Truth, "hoot(ann) & rain")
    );
    for notation in ["unicode", "ascii", "latex", "nltk", "tptp", "smtlib"] {
        let known: Notation = notation.parse()?;
        assert!(
            known.name() == notation
                && Notation::ALL.contains(&known)
                && formula.write(known).is_ok()
        );
    }
    let NotationError {
        notation, reason, ..
    } = "λx. x"
        .parse::<Formula>()?
        .write(Notation::Tptp)
        .unwrap_err();
    assert!(notation == Notation::Tptp && !reason.is_empty());
    let ty = Type::function(Type::pair(Type::Entity, Type::Number), Type::named("v"));
    assert_eq!(ty.write(Notation::Ascii), "e * int -> v");
    assert!(
        matches!(&ty, Type::Function(parts) if matches!(&parts.1, Type::Base(base) if base.name() == "v"))
    );
    Ok(())
}

#[test]
fn truth_and_inference() -> Outcome {
    let grammar = typed();
    let model = Model::load(file("wood.val"))?;
    assert!(
        model.entities().any(|name| name == "Old Brown") && model.constants().contains(&"hunt")
    );
    assert_eq!(
        Model::load_with(file("tables"), Decoding::default())?
            .notes()
            .len(),
        1
    );
    assert_eq!(
        Loader::new().model(file("wood.val"))?.constants(),
        model.constants()
    );
    assert_eq!(
        Model::parse(&model.to_string())?.constants(),
        model.constants()
    );
    assert_eq!(
        Model::parse_named("m", "a => {").unwrap_err().diagnostics()[0]
            .place
            .file,
        "m"
    );

    let mut options = api::TruthOptions::default();
    (options.budget, options.all, options.limit) = (Budget::default(), false, 3);
    (options.formula, options.notation) = (false, Notation::Unicode);
    let truth = api::truth(&grammar, &model, "a owl hoots", &options);
    let reading = &truth.readings[0];
    assert_eq!(
        (truth.heading.verdict, truth.more, reading.cost),
        (Verdict::Meaningful, false, 0)
    );
    assert_eq!(
        (&reading.value, &reading.reason),
        (&Value::Truth(true), &None)
    );
    assert_eq!(
        reading.witness,
        [("x".to_owned(), Value::Entity("o".into()))]
    );
    assert!(reading.counterexample.is_empty() && reading.summary().contains("true"));
    assert_eq!(
        (reading.formula.formula.ty(), reading.formula.notation),
        (Type::Truth, Notation::Unicode)
    );
    let table = Model::from_tables([("like.csv", "a,b")])?;
    let value = |text: &str| {
        api::truth_of_formula(&table, &text.parse().unwrap(), &options).readings[0]
            .value
            .clone()
    };
    let pair = Value::Tuple(vec![Value::Entity("a".into()), Value::Entity("b".into())]);
    assert_eq!(value("λx y. like(x, y) ∧ ⊤"), Value::Set(vec![pair]));
    assert_eq!(value("count(λx. like(x, x))"), Value::Number(0));
    assert_eq!(value("ιx. like(x, x)"), Value::Undefined);

    let mut options = api::InferOptions::default();
    (options.budget, options.all, options.limit) = (Budget::default(), false, 3);
    (options.prover, options.time_limit) = (None, Duration::from_secs(1));
    options.formula = true;
    let answer = api::infer(&grammar, &["owl(ann)"], "bird(ann)", &options);
    assert_eq!(
        answer.relation().map(api::Relation::name),
        Some("entailment")
    );
    let Some(api::Evidence::Proof {
        premises, axioms, ..
    }) = &answer.judgement.evidence
    else {
        panic!("{answer}");
    };
    assert_eq!(
        (
            premises.len(),
            axioms.len(),
            answer.judgement.formulas.len()
        ),
        (1, 1, 2)
    );
    assert!(answer.judgement.summary().is_some() && answer.combinations.is_empty() && !answer.more);
    assert_eq!(
        (answer.verdict, answer.sentences.len(), &answer.reason),
        (Verdict::Meaningful, 2, &None)
    );
    for (line, relation) in [
        ("p\t¬p", api::Relation::Contradiction),
        ("p\t¬p\tq", api::Relation::Inconsistent),
        ("p\tq", api::Relation::Neutral),
    ] {
        let answer = api::infer_line(None, line, &options);
        assert_eq!(
            (&*answer.input, answer.judgement.relation),
            (line, Some(relation))
        );
        match answer.judgement.evidence {
            Some(api::Evidence::Models {
                true_in, false_in, ..
            }) => assert_ne!(true_in.to_string(), false_in.to_string()),
            Some(api::Evidence::Undecided {
                out_of_budget,
                reason,
                ..
            }) => panic!("{out_of_budget} {reason}"),
            evidence => assert!(evidence.is_some()),
        }
    }
    options.notation = Notation::Tptp;
    assert!(
        api::write_problem(None, "p\tq", &options).is_ok_and(|text| text.contains("conjecture"))
    );
    Ok(())
}

#[test]
fn explaining() -> Outcome {
    let mut options = api::ExplainOptions::new(Budget::default());
    (options.readings, options.traced, options.proof) = (api::ExplainOptions::READINGS, 0..1, None);
    let grammar = typed();
    let explain =
        |grammar: &Grammar, sentence: &str| api::explain(grammar, sentence, &options).causes;

    let causes: api::Causes = explain(&grammar, "every owl hunts a vole");
    assert_eq!(
        (causes.proofs.to_u64(), causes.readings.len()),
        (Some(2), 2)
    );
    assert!(
        !causes.more && !causes.cut_short && !causes.no_such_proof && causes.rejection.is_none()
    );
    let choice = causes
        .choices
        .iter()
        .find(|choice| matches!(choice.kind, api::causes::ChoiceKind::Scope))
        .expect("a scope");
    let api::causes::Alternative {
        cost,
        readings,
        text,
        lines,
        ..
    } = &choice.options[0];
    assert!(
        *cost == 0
            && *readings == [1]
            && text.contains('>')
            && lines.is_empty()
            && choice.words.span.start == 0
    );
    let trace = &causes.traces[0];
    let step: &api::causes::EvaluatedStep = trace.steps.last().expect("a step");
    assert!(
        trace.reading == Some(0) && !trace.reduction.is_empty() && trace.proof.term() == step.term
    );
    assert_eq!(
        (step.rule, &*step.category, step.formula_type.as_deref()),
        ("↓E", "s", Some("t"))
    );
    assert!(
        step.formula.is_some()
            && step.cost == 0
            && step.step > 0
            && matches!(step.state, api::causes::StepState::Evaluated(_))
    );

    let causes = explain(&grammar, "the vole that Ann thinks Ann hunts hoots");
    let api::causes::Island {
        words,
        made_by,
        needed_by,
        category,
        is_scope,
        ..
    } = &causes.islands[0];
    assert_eq!(
        (&*words.text, &**category, *is_scope),
        ("Ann hunts", "np", false)
    );
    assert!(
        matches!(made_by, api::causes::Origin::Word(word, line) if word.text == "thinks" && line.place.line > 1)
    );
    assert!(needed_by.mention().is_some_and(|it| it.text == "that") && needed_by.line().is_some());
    assert!(causes.reason().is_some() && !causes.lines().is_empty() && causes.note().is_empty());
    assert!(causes.causes().len() <= causes.sections().len());
    assert!(
        causes.sections().iter().all(
            |api::causes::Section { title, lines, .. }| !title.is_empty() && !lines.is_empty()
        )
    );
    let api::causes::FilledGap {
        category, fillers, ..
    } = &explain(&grammar, "the vole that Ann hunts Ann hoots").filled_gaps[0];
    assert!(category == "np" && !fillers.is_empty());
    let api::causes::UnknownWord {
        guessed,
        nearest,
        word,
        ..
    } = &explain(&grammar, "Ann hoost").unknown[0];
    assert!(!guessed && nearest[0] == "hoots" && word.span == (4..9));
    let causes = explain(&grammar, "Ann hunts");
    assert!(causes.pieces.iter().any(
        |api::causes::Piece {
             categories, words, ..
         }| words.text == "Ann" && *categories == ["np"]
    ));
    let is_noun_phrase = |repair: &api::causes::Repair| matches!(&repair.change, api::causes::Change::Insert(missing) if missing.category == "np");
    assert!(causes.repairs.iter().any(is_noun_phrase));

    let small = Grammar::parse(
        "sort a, b\nwe : np[n: pl]\nit : np[n: sg] = a\nis : np[n: sg]\\s = \\x. f(x <= b)",
    )?;
    let api::causes::Clash { path, sides, .. } = &explain(&small, "we is").clashes[0];
    assert!(*path == ["n"] && sides[0].value == "pl" && sides[1].origin.line().is_some());
    let failure: api::causes::Failure = explain(&small, "it is").failure.expect("it is anomalous");
    assert!(
        failure.words.text == "it is"
            && failure.application.is_some()
            && failure.attempts[0].is_marker
    );
    Ok(())
}

#[test]
fn exporting_and_verifying() -> Outcome {
    let grammar = typed();
    let mut options = api::ExportOptions::new(Format::of_file("proof.json").expect("a format"));
    (
        options.terms,
        options.formulas,
        options.types,
        options.reduction,
    ) = (true, true, true, true);
    (
        options.eta_short,
        options.names,
        options.meaning,
        options.fragment,
    ) = (false, false, true, false);
    (options.strings, options.features, options.width) = (Some(true), None, None);
    (
        options.style,
        options.all,
        options.limit,
        options.first_number,
    ) = (Style::Natural, true, 1, 1);
    options.budget = Budget::default();
    let export = api::export(&grammar, "every owl hunts a vole", &options);
    assert!(
        export.note.is_some() && export.heading.proofs == 2.into() && options.exporter().is_ok()
    );
    let mut document = api::Document::new(&options);
    assert_eq!(
        document.add(&grammar, "Ann hoots").status(),
        Status::Accepted
    );
    assert!(!document.is_too_large());
    let both = document.finish()? + &export.document;
    let lines = api::Lines::new(Path::new("both"), Box::new(std::io::Cursor::new(both)));
    let verified: Vec<api::Verification> =
        api::verify(Some(&grammar), "both", lines).collect::<Result<_, _>>()?;
    let last = &verified[1];
    assert_eq!(
        (&*last.file, last.proof, last.verdict(), &last.refusal),
        ("both", 2, "verified", &None)
    );

    let exporter = Exporter::new(Format::Text)
        .style(Style::Judgments)
        .first_number(1);
    let exporter = exporter
        .formulas(true)
        .types(true)
        .reduction(true)
        .eta_short(true)
        .names(true)
        .strings(true);
    assert!(
        exporter
            .export(grammar.prove("Ann hoots")?.proofs())?
            .contains("hoot(ann)")
    );
    Ok(())
}

#[test]
fn checking_testing_and_indexing() -> Outcome {
    let text = "cat vp = np\\s\nAnn : np\nhoots : vp\nBob : pn";
    let resolve = move |path: &Path| (path == Path::new("g.tacg")).then(|| text.to_owned());
    let loader = Loader::new()
        .bundled_only()
        .decoding(Decoding::default())
        .resolver(resolve)
        .grammar("g.tacg");
    let api::SourceFile {
        name, text: read, ..
    } = &loader.files()?[0];
    assert!(name == "g.tacg" && read == text && loader.is_well_formed()?);
    let error = loader
        .clone()
        .replace("g.tacg", "Ann :: np")
        .load()
        .unwrap_err();
    assert!(error.coloured().contains("g.tacg:1") && error.diagnostics()[0].width() == 1);

    let report = api::check(&loader, Budget::default())?;
    let finding: &api::Finding = &report.findings[0];
    assert!(
        !finding.is_error() && finding.kind().is_some() && finding.diagnostic().place.line == 4
    );
    assert!(!report.cut_short && report.render(false).contains(&finding.render(false)));
    let grammar = report.grammar.expect("it has no errors");
    assert!(grammar.files().eq([("g.tacg", text)]) && grammar.file_names().eq(["g.tacg"]));
    assert!(
        grammar.words().eq(["Ann", "hoots", "Bob"])
            && grammar.rule_count() == 0
            && !grammar.has_cases()
    );
    assert_eq!(
        (grammar.complete("Ann ho"), grammar.entries("Ann").len()),
        ((4, vec!["hoots"]), 1)
    );
    assert!(Grammar::bundled_files().any(|(path, _)| path == "montague/main.tacg"));

    let lines = "Ann hoots\n* Ann hoots";
    let suite = api::Suite::from_text(&loader, "s.suite", lines)?;
    assert!(suite.len() == 2 && !suite.is_empty() && api::Suite::sentences(lines)[1].1);
    let results: api::TestReport = (0..)
        .map_while(|index| suite.run(index, Budget::default()))
        .collect();
    assert_eq!(
        results.summary(),
        api::test(&suite, Budget::default()).summary()
    );
    let api::TestResult {
        file: name,
        line,
        sentence,
        outcome,
        differences,
        ..
    } = &results.failures[0];
    assert!(results.passed == 1 && name == "s.suite" && *line == 2 && sentence == "Ann hoots");
    assert!(
        matches!(outcome, api::Outcome::Failed) && differences[0].expected != differences[0].found
    );
    assert_eq!(
        api::Suite::load(
            &Loader::new().grammar(file("translated.tacg")),
            file("translated.suite")
        )?
        .len(),
        1
    );

    let mut index = api::Index::new(&loader)?;
    index.add_suite("s.suite", lines, Some(&grammar));
    let cursor = api::Cursor {
        file: "g.tacg",
        line: 3,
        column: 9,
    };
    let api::Occurrence {
        name,
        kind,
        place,
        length,
        is_definition,
        ..
    } = &index.definitions(cursor)[0];
    assert_eq!(
        (&**name, *kind, place.line, *length, *is_definition),
        ("vp", api::NameKind::Category, 1, 2, true)
    );
    assert!(
        index.references(cursor).len() == 2 && index.describe(cursor, Some(&grammar)).is_some()
    );
    assert!(
        index
            .completions(cursor)
            .iter()
            .any(|(name, _)| name == "vp")
            && index.occurrences("g.tacg").count() > 4
    );
    let api::OutlineEntry {
        title,
        keyword,
        head,
        lines,
        ..
    } = &index.outline("g.tacg")[0];
    assert!(title == "vp" && keyword == "cat" && head.is_definition && *lines == [1, 1]);
    Ok(())
}

#[test]
fn cases_and_morphemes() -> Outcome {
    let mut options = api::CasesOptions::default();
    (options.budget, options.min_confidence) = (Budget::default(), 0.5);
    let answer = api::cases(&Grammar::load(file("events.tacg"))?, "Ann left", &options);
    assert!(
        answer.complete
            && answer.indirect.is_empty()
            && answer.heading.verdict == Verdict::Meaningful
    );
    let api::Case {
        predicate,
        lemma,
        argument,
        phrase,
        case,
        role,
        extent,
        text,
        confidence,
        ..
    } = &answer.cases[0];
    assert_eq!(
        [predicate, argument, phrase, extent],
        [&(4..8), &(0..3), &(0..3), &(0..3)]
    );
    assert!(
        lemma == "leave"
            && case == "subject"
            && role.as_deref() == Some("agent")
            && text == "Ann"
            && *confidence > 0.5
    );
    let api::Predicate {
        span,
        polarity,
        tense,
        voice,
        modality,
        factuality,
        ..
    } = &answer.predicates[0];
    assert_eq!(
        (*polarity, *tense, *factuality),
        (
            api::Polarity::Negative,
            api::Tense::Past,
            api::Factuality::Counterfact
        )
    );
    assert!(*span == (4..8) && voice.is_empty() && modality.is_empty());
    assert!(
        api::Cases::CSV_HEADER.contains("line,verdict,")
            && answer.csv(7).text.starts_with("7,meaningful,")
    );

    let grammar = Grammar::parse(
        "class stem\nclass ending after stem\nmorph stem hoot : v\nmorph ending s : v\\s",
    )?;
    let mut options = api::MorphOptions::default();
    options.limit = 3;
    let analyses = api::analyse(&grammar, "hoots", &options);
    assert!(
        analyses.input == "hoots"
            && analyses.verdict == Verdict::Analysed
            && analyses.reason.is_none()
            && !analyses.more
    );
    let api::Morpheme {
        class,
        form,
        guessed,
        span,
        word,
        ..
    } = &analyses.analyses[0].morphemes[0];
    assert!(
        class.as_deref() == Some("stem")
            && form == "hoot"
            && word == "hoot"
            && !guessed
            && *span == [0, 4]
    );
    assert_eq!(
        api::analyse_written(&grammar, "hoots", &options, Form::Json).text,
        analyses.json() + "\n"
    );
    let spellings = api::generate(&grammar, "hoot+s", &options);
    assert!(spellings.verdict == Verdict::Spelled && spellings.spellings == ["hoots"]);
    Ok(())
}

#[test]
fn importing_and_fitting() -> Outcome {
    let import = api::import_nltk("owls", "S -> 'owls'", Some(api::NltkFormat::Cfg))?;
    assert!(Grammar::parse(&import.grammar)?.prove("owls").is_ok());
    assert_eq!(
        import.rendered_warnings(false).count(),
        import.warnings.len()
    );
    assert!(
        api::import_wordnet(file("wordnet"))?
            .grammar
            .contains("glorp")
    );
    assert!(api::import_jumandic(file("wordnet"), Decoding::default()).is_err());
    assert!(matches!(
        api::fit(&[typed()], ""),
        Err(api::FitError::Unranked)
    ));
    let ranked = Grammar::load(file("ranked.tacg"))?;
    assert!(matches!(
        api::fit(&[ranked], "{"),
        Err(api::FitError::Example { line: 1, .. })
    ));
    Ok(())
}

#[test]
fn reading_input_and_cancelling() -> Outcome {
    let latin: Decoding = "latin1".parse()?;
    assert_eq!(latin.decode(b"caf\xE9".to_vec())?, "café");
    assert!(latin.read(file("wood.val"))?.contains("ann => a"));
    let mut lines = api::Lines::open(Some(&file("tables/owl.csv")))?.decoding(latin);
    let api::Line {
        text, unreadable, ..
    } = lines.next().expect("a line")?;
    assert!(
        text == "name"
            && !matches!(
                unreadable,
                Some(api::Unreadable::TooLong | api::Unreadable::Undecodable(_))
            )
    );
    assert!(
        lines.size().is_some_and(|size| size >= lines.bytes_read())
            && lines.next_arrived().is_some()
    );
    assert_eq!(api::Line::new("Ann").readable().ok(), Some("Ann"));

    let grammar = typed();
    let line = api::Line::of_argument(OsStr::new("Ann hoots"), latin);
    let eval = || {
        line.answer(|text| api::eval(&grammar, text, &Default::default()))
            .heading
            .verdict
    };
    let cancel = Cancel::new();
    assert_eq!(cancel.run(eval), Verdict::Meaningful);
    cancel.cancel();
    assert!(cancel.is_cancelled() && cancel.run(eval) == Verdict::Limit);
    let parse = Cancel::when(|| true).run(|| grammar.prove("Ann hoots"));
    assert!(matches!(parse, Err(Rejection::Limit(Limit::Cancelled))));
    Ok(())
}
