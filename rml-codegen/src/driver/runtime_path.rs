//! Where generated code finds the runtime, if not as `::rml_runtime`.

use std::path::{Path, PathBuf};

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser as _;

pub const EXPECTED: &str = "the path of the runtime must start with a crate's name or with `crate`";

/// A path that means the same in every module, or else the usual one.
#[derive(Default)]
pub struct RuntimePath(Option<TokenStream>);

impl RuntimePath {
    pub fn new(tokens: TokenStream) -> Option<Self> {
        let path = syn::Path::parse_mod_style.parse2(tokens.clone()).ok()?;
        match path.segments.first()?.ident.to_string().as_str() {
            "self" | "super" => None,
            "crate" | "$crate" => Some(Self(Some(tokens))),
            _ if path.leading_colon.is_some() => Some(Self(Some(tokens))),
            _ => Some(Self(Some(quote!(::#tokens)))),
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        Self::new(text.parse().ok()?)
    }

    /// Puts this path for each `::rml_runtime`.
    pub fn redirect(&self, tokens: TokenStream) -> TokenStream {
        let Some(path) = &self.0 else { return tokens };
        let is_colon =
            |tree: &TokenTree| matches!(tree, TokenTree::Punct(it) if it.as_char() == ':');
        let mut trees = Vec::new();
        for tree in tokens {
            match (tree, &trees[..]) {
                (TokenTree::Group(group), _) => {
                    let mut redirected =
                        Group::new(group.delimiter(), self.redirect(group.stream()));
                    redirected.set_span(group.span());
                    trees.push(redirected.into());
                }
                (TokenTree::Ident(name), [.., first, second])
                    if name == "rml_runtime" && is_colon(first) && is_colon(second) =>
                {
                    trees.truncate(trees.len() - 2);
                    trees.extend(path.clone());
                }
                (tree, _) => trees.push(tree),
            }
        }
        trees.into_iter().collect()
    }
}

/// The other name that the package being built has given to its dependency on the runtime.
pub fn renamed_dependency() -> Option<String> {
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR")?);
    let read = |folder: &Path| std::fs::read_to_string(folder.join("Cargo.toml")).ok();
    renamed_in(&read(&package)?, package.ancestors().filter_map(read))
}

fn renamed_in(package: &str, workspaces: impl Iterator<Item = String>) -> Option<String> {
    let own = dependencies(package, false);
    if own.iter().any(|it| it.name == "rml-runtime") {
        return None;
    }
    let inherited = workspaces.flat_map(|manifest| dependencies(&manifest, true));
    let inherited = inherited.filter(|it| own.iter().any(|used| used.name == it.name));
    let renamed = own.iter().cloned().chain(inherited).find(|it| it.is_runtime)?;
    Some(renamed.name.replace('-', "_"))
}

/// One line about a dependency.
#[derive(Clone)]
struct Mention {
    name: String,
    /// It says `package = "rml-runtime"`.
    is_runtime: bool,
}

/// Reading lines is enough for this, and spares every build a parser of TOML.
fn dependencies(manifest: &str, of_workspace: bool) -> Vec<Mention> {
    let (mut mentions, mut table, mut depth) = (Vec::<Mention>::new(), String::new(), 0_usize);
    for line in manifest.lines() {
        let line = line.split('#').next().unwrap_or_default().replace([' ', '\t', '"', '\''], "");
        if depth == 0 && line.starts_with('[') {
            table = line.trim_matches(['[', ']']).to_owned();
            continue;
        }
        let key = format!("{table}.{}", line.split('=').next().unwrap_or_default());
        let mut parts =
            key.split('.').skip_while(|it| !["dependencies", "dev-dependencies"].contains(it));
        if let Some(name) = parts.nth(1).filter(|_| key.starts_with("workspace.") == of_workspace) {
            let name = mentions.last().filter(|_| depth > 0).map_or(name, |it| &it.name).to_owned();
            let is_runtime = line.split(['{', '}', ',', '.']).any(|it| it == "package=rml-runtime");
            mentions.push(Mention { name, is_runtime });
        }
        depth = (depth + line.matches('{').count()).saturating_sub(line.matches('}').count());
    }
    mentions
}

#[cfg(test)]
mod tests {
    use super::renamed_in;

    #[test]
    fn finds_every_form_of_a_renamed_dependency() {
        let workspace = "[workspace.dependencies]\nshared = { package = 'rml-runtime' }";
        let name = |manifest| renamed_in(manifest, [workspace.to_owned()].into_iter());
        for manifest in [
            "[dependencies]\na = \"1\"\nmy-rt = { version = \"0.1\", package = \"rml-runtime\" }",
            "[dependencies.my-rt]\nversion = \"0.1\"\npackage = \"rml-runtime\" # rules",
            "[target.'cfg(unix)'.dev-dependencies]\nmy_rt.package = \"rml-runtime\"",
            "[dependencies]\nmy-rt = {\n  package = \"rml-runtime\",\n}",
        ] {
            assert_eq!(name(manifest).as_deref(), Some("my_rt"), "{manifest}");
        }
        assert_eq!(name("[dependencies]\nshared.workspace = true").as_deref(), Some("shared"));
        for manifest in [
            "[dependencies]\nrml-runtime = \"0.2\"\nold = { package = \"rml-runtime\" }",
            "[build-dependencies]\nrt = { package = \"rml-runtime\" }",
            "[dependencies]\n# rt = { package = \"rml-runtime\" }",
        ] {
            assert_eq!(name(manifest), None, "{manifest}");
        }
    }
}
