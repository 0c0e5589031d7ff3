//! Gathers the texts of a grammar, following `include`.

use std::collections::{HashSet, VecDeque};
use std::io::ErrorKind;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::compile::problems::stopped;
use super::replaced::{Replaced, plain};
use super::variant::{self, CasesVariant};
use super::{Grammar, bundled, compile};
use crate::base::budget::GRAMMAR_BYTES;
use crate::base::compile_meter::{COMPILE_BYTES, CompileMeter};
use crate::base::text::{Decoding, Error, Problem, Source, Span, nearest, read_within};
use crate::logic::Model;
use crate::syntax;
use crate::syntax::tree::{Category, Declaration, Name};

/// How many files one grammar may have.
const FILES: usize = 1_000;

/// Merges files, bundled grammars and texts into one [`Grammar`].
///
/// ```
/// let grammar = tacg::Loader::new()
///     .text("nouns", "dog : n")
///     .text("articles", "the : np/n")
///     .goal("np")
///     .load()?;
/// assert!(grammar.prove("the dog").is_ok());
/// # Ok::<(), tacg::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Loader {
    parts: Vec<Part>,
    goal: Option<String>,
    bundled_only: bool,
    memory: Option<usize>,
    replaced: Replaced,
    resolver: Option<Resolver>,
    pub(crate) decoding: Decoding,
}

/// Gives the text of a file that the caller holds, or can fetch.
#[derive(Clone)]
struct Resolver(Arc<Resolve>);

type Resolve = dyn Fn(&Path) -> Option<String> + Send + Sync + RefUnwindSafe;

impl Resolver {
    /// The path and the text of a file, or of a folder's `main.tacg`.
    fn find(&self, path: &Path) -> Option<(PathBuf, String)> {
        let ask = |file: PathBuf| self.0(&file).map(|text| (file, text));
        let may_be_folder = path.extension() != Some("tacg".as_ref());
        ask(plain(path)).or_else(|| may_be_folder.then(|| ask(plain(&path.join("main.tacg"))))?)
    }
}

impl std::fmt::Debug for Resolver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Resolver")
    }
}

#[derive(Clone, Debug)]
enum Part {
    Named(PathBuf),
    Text { name: String, text: String },
}

/// Where a text came from, which is where its own includes are looked for first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    File(PathBuf),
    Bundled(&'static Path),
    Memory,
}

/// All that was read.
#[derive(Default)]
pub(crate) struct Texts {
    pub(crate) sources: Vec<Source>,
    pub(crate) declarations: Vec<Declaration>,
    /// The `start` declarations, each with how deeply its file is included; `--goal` has 0.
    pub(crate) starts: Vec<(usize, Category)>,
    pub(crate) problems: Vec<Problem>,
    /// It has been charged for the declarations.
    pub(super) meter: CompileMeter,
}

impl Loader {
    /// A loader with nothing in it.
    pub fn new() -> Self {
        Loader::default()
    }

    /// Adds a file or, if there is none of that name, a bundled grammar.
    #[must_use]
    pub fn grammar(mut self, grammar: impl AsRef<Path>) -> Self {
        self.parts.push(Part::Named(grammar.as_ref().to_owned()));
        self
    }

    /// Adds a text, which messages call `name`.
    #[must_use]
    pub fn text(mut self, name: &str, text: &str) -> Self {
        self.parts.push(Part::Text {
            name: name.to_owned(),
            text: text.to_owned(),
        });
        self
    }

    /// Replaces the start category.
    #[must_use]
    pub fn goal(mut self, category: &str) -> Self {
        self.goal = Some(category.to_owned());
        self
    }

    /// Reads no files: every name must be that of a bundled grammar. For texts from others.
    #[must_use]
    pub fn bundled_only(mut self) -> Self {
        self.bundled_only = true;
        self
    }

    /// How many bytes compiling may take, unless [`Loader::memory`] says otherwise.
    pub const MEMORY: usize = COMPILE_BYTES;

    /// Refuses a grammar that would take more bytes than this to compile. They are counted and not
    /// measured, so the outcome does not depend on the machine.
    #[must_use]
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Says how files that are not UTF-8 are decoded.
    #[must_use]
    pub fn decoding(mut self, decoding: Decoding) -> Self {
        self.decoding = decoding;
        self
    }

    /// Asks a function for each file before the disk is tried, and for each grammar that is not
    /// bundled. It is given a path without `.` or `..`, and answers `None` if it has no such file.
    /// With [`Loader::bundled_only`], a grammar is then loaded from memory alone.
    ///
    /// ```
    /// let grammar = tacg::Loader::new()
    ///     .bundled_only()
    ///     .resolver(|path| match path.to_str()? {
    ///         "weather/main.tacg" => Some("include \"words.tacg\"".to_owned()),
    ///         "weather/words.tacg" => Some("rains : s".to_owned()),
    ///         _ => None,
    ///     })
    ///     .grammar("weather")
    ///     .load()?;
    /// assert!(grammar.prove("rains").is_ok());
    /// # Ok::<(), tacg::Error>(())
    /// ```
    #[must_use]
    pub fn resolver(
        mut self,
        resolve: impl Fn(&Path) -> Option<String> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        self.resolver = Some(Resolver(Arc::new(resolve)));
        self
    }

    pub(crate) fn without_goal(self) -> Self {
        Loader { goal: None, ..self }
    }

    /// Gives the text of a file, bundled or not, which is then not read: an edit that is not saved.
    #[must_use]
    pub fn replace(mut self, file: &str, text: &str) -> Self {
        self.replaced.insert(file, text);
        self
    }

    /// Reads a model as [`Model::load`] does, from wherever this loader would find a file: among its
    /// replaced texts, through its resolver, on disk, or in a bundled grammar's folder.
    pub fn model(&self, path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        if let Some((name, text)) = self.replaced.find(path) {
            return Model::parse_named(name, text);
        }
        let name = path.display().to_string();
        let resolver = self.resolver.as_ref();
        if let Some(text) = resolver.and_then(|resolver| resolver.0(&plain(path))) {
            return Model::parse_named(&name, &text);
        }
        let is_on_disk = !self.bundled_only && path.exists();
        match bundled::find(path).filter(|(file, _)| *file == plain(path)) {
            Some((_, text)) if !is_on_disk => Model::parse_named(&name, text),
            _ if self.bundled_only => Err(self.not_found(path.to_owned())),
            _ => Model::load_with(path, self.decoding),
        }
    }

    /// Reads and compiles everything. An [`Error::Invalid`] lists all the mistakes found.
    /// A [`Cancel`](crate::Cancel) stops it.
    pub fn load(&self) -> Result<Grammar, Error> {
        let texts = self.read()?;
        let has_variant = variant::has_switch(&texts.declarations);
        let grammar = compile::grammar(texts)?;
        if has_variant {
            let loader = self.clone();
            let variant = CasesVariant::new(move |grammar| {
                // The files may have changed or moved since they were read.
                let sources = grammar.tables.sources.iter();
                let loader = sources.fold(loader.clone(), |loader, source| {
                    loader.replace(&source.name, source.whole())
                });
                let mut texts = loader.read().ok()?;
                variant::switch_on(&mut texts.declarations);
                compile::grammar(texts).ok()
            });
            grammar.tables.cases_variant.get_or_init(|| variant);
        }
        Ok(grammar)
    }

    /// Loads the grammar together with some meanings, which stand at the given spans of `source`
    /// and may use the grammar's names. Gives their numbers among the templates.
    pub(crate) fn load_with(
        &self,
        source: Source,
        meanings: &[Span],
        problems: Vec<Problem>,
    ) -> Result<(Grammar, Vec<u32>), Error> {
        let mut texts = self.read()?;
        let own = |span: Span| Span {
            source: texts.sources.len() as u32,
            ..span
        };
        texts.problems.extend(
            problems
                .into_iter()
                .map(|problem| own(problem.span).problem(problem.message)),
        );
        let first = texts
            .declarations
            .iter()
            .filter(|known| matches!(known, Declaration::Let { .. }))
            .count();
        for span in meanings.iter().copied().map(own) {
            // No grammar can write this name, so it hides none.
            let name = Name {
                text: format!("$ {}", span.start).into(),
                quoted: false,
                span,
            };
            match syntax::meaning_at(&source, span) {
                Ok(meaning) => texts.declarations.push(Declaration::Let { name, meaning }),
                Err(problem) => texts.problems.push(problem),
            }
        }
        texts.sources.push(source);
        Ok((
            compile::grammar(texts)?,
            (first as u32..).take(meanings.len()).collect(),
        ))
    }

    pub(crate) fn read(&self) -> Result<Texts, Error> {
        let meter = CompileMeter::new(self.memory.unwrap_or(Loader::MEMORY));
        let mut texts = Texts {
            meter: meter.clone(),
            ..Texts::default()
        };
        let mut seen = HashSet::new();
        let mut queue = VecDeque::new();
        for part in &self.parts {
            let found = match part {
                Part::Named(name) => self.open(name, &Origin::Memory, &mut seen)?,
                Part::Text { name, text } => Some((Source::new(name, text), Origin::Memory)),
            };
            queue.extend(found.map(|found| (found, 1)));
        }
        let mut bytes: usize = queue
            .iter()
            .map(|((source, _), _)| source.text().len())
            .sum();
        while let Some(((source, origin), depth)) = queue.pop_front() {
            if bytes > GRAMMAR_BYTES {
                let cause = format!(
                    "with all its files it is past the size limit of {} MB",
                    GRAMMAR_BYTES >> 20
                );
                let path = texts.sources.first().unwrap_or(&source).name.clone().into();
                return Err(Error::Read {
                    path,
                    cause: std::io::Error::new(ErrorKind::FileTooLarge, cause),
                });
            }
            let number = texts.sources.len() as u32;
            let earlier = texts.declarations.len() + texts.problems.len();
            let mut read = syntax::grammar(&source, number, earlier, &meter, &mut texts.problems);
            let is_about_files = |declaration: &mut Declaration| {
                matches!(declaration, Declaration::Include(_) | Declaration::Start(_))
            };
            for declaration in read.extract_if(.., is_about_files) {
                match declaration {
                    Declaration::Include(_) if bytes > GRAMMAR_BYTES => {}
                    Declaration::Include(name) if seen.len() >= FILES => {
                        let message = format!("this is past the include limit of {FILES} files");
                        texts.problems.push(name.span.problem(message));
                    }
                    Declaration::Include(name) => match self
                        .include(&name, &source, &origin, &mut seen)
                    {
                        Ok(found) => {
                            bytes += found.as_ref().map_or(0, |(source, _)| source.text().len());
                            queue.extend(found.map(|found| (found, depth + 1)));
                        }
                        Err(Error::Read { path, cause }) => {
                            let message = format!("cannot read {}: {cause}", path.display());
                            texts.problems.push(name.span.problem(message));
                        }
                        Err(error) => return Err(error),
                    },
                    Declaration::Start(category) => texts.starts.push((depth, category)),
                    _ => {}
                }
            }
            // The longer list stays where it is.
            if read.len() > texts.declarations.len() {
                read.splice(..0, std::mem::take(&mut texts.declarations));
                texts.declarations = read;
            } else {
                texts.declarations.append(&mut read);
            }
            texts.sources.push(source);
            if let Some(error) = stopped(&texts.sources, &meter) {
                return Err(error);
            }
        }
        compile::generic::expand(
            &mut texts.declarations,
            &texts.sources,
            &meter,
            &mut texts.problems,
        );
        super::notation::expand(&mut texts.declarations, &meter, &mut texts.problems);
        if let Some(error) = stopped(&texts.sources, &meter) {
            return Err(error);
        }
        if let Some(goal) = &self.goal {
            let source = Source::new("goal", goal);
            match syntax::category(&source, texts.sources.len() as u32) {
                Ok(category) => texts.starts.push((0, category)),
                Err(problem) => texts.problems.push(problem),
            }
            texts.sources.push(source);
        }
        Ok(texts)
    }

    /// A file system does not fold names, so one is tried as it was typed before it is tried folded.
    fn include(
        &self,
        name: &Name,
        source: &Source,
        origin: &Origin,
        seen: &mut HashSet<Origin>,
    ) -> Result<Option<(Source, Origin)>, Error> {
        let typed = source.given(name.span);
        let typed = Path::new(typed.trim_matches(['"', '“', '”', '＂']));
        self.open(typed, origin, seen)
            .or_else(|error| match &error {
                Error::Read { cause, .. } if cause.kind() == ErrorKind::NotFound => {
                    self.open(Path::new(&name.text), origin, seen)
                }
                _ => Err(error),
            })
    }

    /// The text that a name stands for in a file from `origin`, unless it has been read already.
    fn open(
        &self,
        name: &Path,
        origin: &Origin,
        seen: &mut HashSet<Origin>,
    ) -> Result<Option<(Source, Origin)>, Error> {
        let path = match origin {
            Origin::File(file) => file.with_file_name(name),
            Origin::Bundled(file) => file.with_file_name(name),
            Origin::Memory => name.to_owned(),
        };
        if let Some((name, text)) = self.replaced.find(&path) {
            let bundled = bundled::find(name).filter(|(file, _)| *file == Path::new(name));
            let origin = bundled.map_or_else(
                || Origin::File(name.into()),
                |(file, _)| Origin::Bundled(file),
            );
            // Another `include` may reach the same file on disk by another path.
            let is_on_disk = !self.bundled_only && matches!(origin, Origin::File(_));
            if is_on_disk
                && let Ok(real) = Path::new(name).canonicalize()
                && real != Path::new(name)
                && !seen.insert(Origin::File(real))
            {
                return Ok(None);
            }
            return Ok(self.unseen(name.as_ref(), text, origin, seen));
        }
        let resolve = |path: &Path| self.resolver.as_ref()?.find(path);
        if let Some((file, text)) = resolve(&path) {
            return Ok(self.unseen(&file, &text, Origin::File(file.clone()), seen));
        }
        let is_in_bundled = matches!(origin, Origin::Bundled(_));
        if !is_in_bundled
            && !self.bundled_only
            && let Some(file) = on_disk(&path)
        {
            let real = file.canonicalize().unwrap_or_else(|_| file.clone());
            if !seen.insert(Origin::File(real)) {
                return Ok(None);
            }
            let text = read_within(&file, GRAMMAR_BYTES, self.decoding)?;
            let source = Source::new(file.display().to_string(), text);
            return Ok(Some((source, Origin::File(file))));
        }
        let beside = bundled::find(&path).filter(|_| is_in_bundled);
        if let Some((file, text)) = beside.or_else(|| bundled::find(name)) {
            return Ok(self.unseen(file, text, Origin::Bundled(file), seen));
        }
        if name != path
            && let Some((file, text)) = resolve(name)
        {
            return Ok(self.unseen(&file, &text, Origin::File(file.clone()), seen));
        }
        Err(self.not_found(path))
    }

    /// A text, or the one that replaces it, unless it has been read already.
    fn unseen(
        &self,
        file: &Path,
        text: &str,
        origin: Origin,
        seen: &mut HashSet<Origin>,
    ) -> Option<(Source, Origin)> {
        let text = self.replaced.find(file).map_or(text, |(_, text)| text);
        seen.insert(origin.clone())
            .then(|| (Source::new(file.display().to_string(), text), origin))
    }

    fn not_found(&self, path: PathBuf) -> Error {
        let mut cause = String::from(if self.bundled_only && self.resolver.is_none() {
            "no files can be read here"
        } else {
            "there is no such file"
        });
        let names: Vec<&str> = bundled::names().collect();
        if !names.is_empty() {
            cause += &format!(", and the bundled grammars are {}", names.join(", "));
        }
        let with_extension = path.with_extension("tacg");
        if !self.bundled_only && with_extension.is_file() {
            cause += &format!("; did you mean {}?", with_extension.display());
        } else if let [near] = nearest(&path.to_string_lossy(), names.into_iter(), 1)[..] {
            cause += &format!("; did you mean {near}?");
        }
        Error::Read {
            path,
            cause: std::io::Error::new(ErrorKind::NotFound, cause),
        }
    }
}

/// The file that a path names: itself, or a folder's `main.tacg`.
fn on_disk(path: &Path) -> Option<PathBuf> {
    let file = if path.is_dir() {
        path.join("main.tacg")
    } else {
        path.to_owned()
    };
    file.exists().then_some(file)
}
