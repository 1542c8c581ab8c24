//! Decides which generics each generated type needs, and which of its fields are boxed.

use crate::rust::visit_tokens;
use crate::spec::SyntaxType;
use grammar_core::support::graph::{self, Components};
use grammar_core::support::{BitMatrix, Map};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::GenericParam;

/// What is inside one of these is on the heap already.
const POINTERS: &[&str] = &["Arc", "Box", "Rc", "Vec"];

/// The generics of a generated type.
#[derive(Clone, Default)]
pub(super) struct Generics {
    pub declared: TokenStream,
    pub arguments: TokenStream,
}

/// How a value goes into a field.
#[derive(Clone, Copy)]
pub(super) enum Boxing {
    Whole,
    InsideOption,
}

#[derive(Default)]
pub(super) struct Layout {
    /// By the name of the type.
    generics: Map<String, Generics>,
    /// By the names of the type, the variant and the field.
    boxed: Map<[String; 3], Boxing>,
}

fn key(ty: &str, label: Option<&str>, field: &Ident) -> [String; 3] {
    [ty.into(), label.unwrap_or_default().into(), field.to_string()]
}

impl Layout {
    /// `types` were lowered with an empty layout.
    pub fn new(types: &[SyntaxType], generics: &syn::Generics) -> Self {
        let generics = crate::rust::with_input_lifetime(generics);
        let parameters: Vec<_> = generics.params.iter().collect();
        let numbers: Map<_, _> =
            types.iter().enumerate().map(|(at, it)| (it.name.as_str(), at)).collect();
        let fields = |at: usize| {
            types[at].variants.iter().flat_map(|it| it.fields.iter().map(move |field| (it, field)))
        };
        let mut needs = BitMatrix::new(types.len(), parameters.len());
        let (mut mentioned, mut held) =
            (vec![Vec::new(); types.len()], vec![Vec::new(); types.len()]);
        for at in 0..types.len() {
            for (_, field) in fields(at) {
                visit_tokens(field.ty.tokens.clone(), |tree| {
                    let TokenTree::Ident(word) = tree else { return };
                    mentioned[at].extend(numbers.get(word.to_string().as_str()));
                    parameters
                        .iter()
                        .position(|it| name_of(it) == word)
                        .inspect(|&it| needs.insert(at, it));
                });
                held_types(field.ty.tokens.clone(), &numbers, &mut held[at]);
            }
        }
        graph::close(&mut needs, &mentioned);

        let (mut layout, components) = (Self::default(), Components::new(&held));
        for (at, ty) in types.iter().enumerate() {
            let needed: Vec<_> = needs.members::<usize>(at).map(|it| parameters[it]).collect();
            layout.generics.insert(ty.name.clone(), generics_of(&needed));
            for (variant, field) in fields(at) {
                let mut inside = Vec::new();
                held_types(field.ty.tokens.clone(), &numbers, &mut inside);
                if inside.iter().any(|&it| components.of[it] == components.of[at]) {
                    let boxing = if inside_option(&field.ty.tokens).is_some() {
                        Boxing::InsideOption
                    } else {
                        Boxing::Whole
                    };
                    layout
                        .boxed
                        .insert(key(&ty.name, variant.label.as_deref(), &field.name), boxing);
                }
            }
        }
        layout
    }

    pub fn generics(&self, ty: &str) -> Generics {
        self.generics.get(ty).cloned().unwrap_or_default()
    }

    pub fn boxing(&self, ty: &str, label: Option<&str>, field: &Ident) -> Option<Boxing> {
        self.boxed.get(&key(ty, label, field)).copied()
    }
}

/// The `T` of the `Option<T>` that `x?` gives.
pub(super) fn inside_option(ty: &TokenStream) -> Option<TokenStream> {
    let trees: Vec<_> = ty.clone().into_iter().collect();
    let [TokenTree::Ident(module), _, _, TokenTree::Ident(name), _, inside @ .., _] = &trees[..]
    else {
        return None;
    };
    (module == "__rt" && name == "Option").then(|| inside.iter().cloned().collect())
}

fn name_of(parameter: &GenericParam) -> &Ident {
    match parameter {
        GenericParam::Lifetime(it) => &it.lifetime.ident,
        GenericParam::Type(it) => &it.ident,
        GenericParam::Const(it) => &it.ident,
    }
}

fn generics_of(parameters: &[&GenericParam]) -> Generics {
    let argument = |it: &&GenericParam| match it {
        GenericParam::Lifetime(it) => it.lifetime.to_token_stream(),
        other => name_of(other).to_token_stream(),
    };
    let declared = |it: &&GenericParam| {
        if let GenericParam::Const(it) = it { it.to_token_stream() } else { argument(it) }
    };
    let (declared, arguments) = (parameters.iter().map(declared), parameters.iter().map(argument));
    match parameters.is_empty() {
        true => Generics::default(),
        false => {
            Generics { declared: quote!(<#(#declared),*>), arguments: quote!(<#(#arguments),*>) }
        }
    }
}

/// Adds to `held` the generated types that `ty` holds in place.
fn held_types(ty: TokenStream, numbers: &Map<&str, usize>, held: &mut Vec<usize>) {
    // The depth of angle brackets since a pointer's name.
    let mut behind_pointer = None::<usize>;
    for tree in ty {
        match (&tree, behind_pointer) {
            (TokenTree::Punct(it), Some(depth)) if it.as_char() == '<' => {
                behind_pointer = Some(depth + 1)
            }
            (TokenTree::Punct(it), Some(depth)) if it.as_char() == '>' => {
                behind_pointer = (depth > 1).then(|| depth - 1)
            }
            (TokenTree::Ident(word), None) if POINTERS.iter().any(|it| word == it) => {
                behind_pointer = Some(0)
            }
            (TokenTree::Ident(word), None) => held.extend(numbers.get(word.to_string().as_str())),
            (TokenTree::Group(group), None) => held_types(group.stream(), numbers, held),
            _ => {}
        }
    }
}
