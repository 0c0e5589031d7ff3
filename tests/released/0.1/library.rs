//! A program that uses every public item of release 0.1.

use std::collections::HashSet;
use std::error::Error as Failure;

use tacg::{
    Budget, Count, Diagnostic, Error, Exhibit, ExportError, Exporter, Format, Grammar, Limit, Loader,
    Meaning, Parse, Place, Proof, Reading, Readings, Refusal, Rejection, Structure, Style, Unifier,
    prove_sequent, verify,
};

type Outcome = Result<(), Box<dyn Failure>>;

const LEXICON: &str = r"
sort dog, cat < animal
Rex : np = dog
Rock : np = rock
barks : np\s = \x. [event: (bark ; cough), by: <x <= animal>]";

#[test]
fn types_keep_their_traits() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug>() {}
    fn sent<T: Send + std::fmt::Debug>() {}
    fn error<T: Failure + Send + Sync>() {}
    fn plain<T: Copy + Eq>() {}
    shared::<(
        Grammar,
        Loader,
        Proof,
        Reading,
        Meaning,
        Count,
        Structure,
        Exporter,
        Exhibit,
        Diagnostic,
        Place,
    )>();
    sent::<(Parse, Unifier)>();
    plain::<(Budget, Limit, Format, Style)>();
    let _ = [error::<Error>, error::<Rejection>, error::<Limit>, error::<ExportError>, error::<Refusal>];
}

#[test]
fn loading() -> Outcome {
    assert!(Grammar::bundled().any(|name| name == "iijima"));
    Grammar::load("iijima")?.prove("太郎が会う")?;
    let loader = Loader::new().grammar("iijima").text("mine", "犬 : n").goal("n").bundled_only();
    loader.load()?.prove("犬")?;
    let Err(Error::Read { path, cause, .. }) = Grammar::load("nowhere") else { panic!() };
    assert_eq!((path.to_str(), cause.kind()), (Some("nowhere"), std::io::ErrorKind::NotFound));
    let error = Grammar::parse("a : s\nb : /").unwrap_err();
    let Diagnostic { message, place: Place { file, line, column, .. }, .. } = &error.diagnostics()[0];
    assert_eq!((&**file, *line, *column), ("grammar", 2, 5));
    assert!(matches!(error, Error::Invalid(_)) && error.to_string().contains(message));
    Ok(())
}

#[test]
fn proving() -> Outcome {
    let parse: Parse = prove_sequent(r"s/s, s, s\s => s", Budget::default())?;
    assert_eq!((parse.count().to_u64(), parse.count().to_string()), (Some(2), "2".to_owned()));
    assert!(parse.count() > Count::from(1) && parse.proof("2".parse::<Count>()?).is_none());
    let terms: HashSet<String> = parse.proofs().map(|proof| proof.term()).collect();
    assert_eq!(terms, ["w1(w3(w2))", "w3(w1(w2))"].map(String::from).into());
    let proof: Proof = parse.proof(0).ok_or("no proof")?;
    assert_eq!(
        (proof.words().collect::<Vec<_>>(), proof.category()),
        (vec!["w1", "w2", "w3"], "s".to_owned())
    );
    assert!(proof.to_string().contains("w3"));

    let (grammar, budget) = (Grammar::parse(LEXICON)?, Budget::default().with_steps(1).with_memory(1 << 20));
    assert_eq!((budget.steps, budget.memory), (1, 1 << 20));
    assert!(matches!(grammar.prove_within("Rex barks", budget), Err(Rejection::Limit(Limit::Steps))));
    assert!(
        matches!(grammar.prove("barks Rex"), Err(Rejection::Underivable { reason, .. }) if !reason.is_empty())
    );
    assert!(
        matches!(grammar.prove("Rex moos"), Err(Rejection::UnknownWord { word, span, .. }) if word == "moos" && span == (4..8))
    );
    assert!(matches!(prove_sequent("=>", budget), Err(Rejection::Malformed(Error::Invalid(_)))));
    use Limit::{Beam, Comparison, Cycle, Depth, Export, Length, Memory, Spelling};
    let limits = [Memory, Depth, Length, Limit::Meaning, Comparison, Export, Cycle, Spelling, Beam];
    assert_eq!(HashSet::from(limits.map(|limit| limit.to_string())).len(), limits.len());
    Ok(())
}

#[test]
fn evaluating() -> Outcome {
    let grammar = Grammar::parse(LEXICON)?;
    let parse = grammar.prove("Rex barks")?;
    let readings: Readings<'_> = parse.readings();
    let readings = readings.collect::<Result<Vec<Reading>, Limit>>()?;
    assert_eq!((readings.len(), parse.readings().preferred().count()), (2, 1));
    let Reading { cost, meaning, proof, .. } = &readings[1];
    assert_eq!((*cost, &*proof.term()), (1, "barks(Rex)"));
    assert_eq!(
        (&*meaning.to_string(), &*meaning.json()),
        ("[event: cough, by: <dog>]", r#"{"event":"cough","by":["dog"]}"#)
    );
    assert_eq!(meaning.attributes().map(|(label, _)| label).collect::<Vec<_>>(), ["event", "by"]);
    let first: Meaning = meaning.get("by").and_then(|by| by.items().next()).ok_or("no agent")?;
    assert!(first.symbol().as_deref() == Some("dog") && meaning.matrix(80).contains("cough"));
    let anomalous = grammar.prove("Rock barks")?;
    let mut none = anomalous.readings();
    assert!(none.next().is_none() && none.failure().is_some());
    Ok(())
}

#[test]
fn unifying() -> Outcome {
    let mut unifier = Unifier::new(&Grammar::parse(LEXICON)?);
    let (general, specific): (Structure, _) =
        (unifier.parse("[is: animal]")?, unifier.parse("[is: dog, age: 3]")?);
    let both = unifier.unify(&general, &specific).ok_or("they clash")?;
    assert!(
        both == specific && unifier.subsumes(&general, &both) && unifier.show(&both) == "[is: dog, age: 3]"
    );
    assert_eq!((unifier.bound("animal", "dog"), unifier.bound("cat", "dog")), (Some("dog".to_owned()), None));
    Ok(())
}

#[test]
fn exporting() -> Outcome {
    let grammar = Grammar::parse(LEXICON)?;
    let reading = grammar.prove("Rex barks")?.readings().next().ok_or("no reading")??;
    for format in
        [Format::Text, Format::Latex, Format::Svg, Format::Dot, Format::Html, Format::Json, Format::Conllu]
    {
        for style in [Style::Natural, Style::Sequent, Style::Net] {
            assert!(Format::ALL.contains(&format) && Style::ALL.contains(&style));
            let exporter = Exporter::new(format).style(style).terms(true).meanings(true);
            match exporter.features(false).fragment(true).width(60).export([&reading]) {
                Ok(text) => assert!(format.has(style) && text.contains("Rex"), "{format} {style}"),
                Err(ExportError::Unsupported { format, style, .. }) => assert!(!format.has(style)),
                Err(ExportError::Limit(limit)) => return Err(limit.into()),
                Err(other) => return Err(other.into()),
            }
        }
    }
    let exporter = Exporter::new(Format::Json);
    assert_eq!(exporter.export(Vec::<Exhibit>::new()), Err(ExportError::Empty));
    let exhibits = [Exhibit::from(&reading.proof), reading.proof.clone().into(), reading.into()];
    for json in exporter.export(exhibits)?.lines() {
        verify(json)?;
        assert_eq!(grammar.verify(json)?.term(), "barks(Rex)");
        assert!(
            matches!(verify(&json.replace("[0,1]", "[1,0]")), Err(Refusal::Step { step: 2, cause, .. }) if !cause.is_empty())
        );
    }
    assert!(matches!(verify("{}"), Err(Refusal::Document { cause, .. }) if !cause.is_empty()));
    assert_eq!(Refusal::from(Limit::Steps), Refusal::Limit(Limit::Steps));
    Ok(())
}
