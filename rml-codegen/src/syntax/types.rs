//! Builds types.

use super::parse::{Node, Parsed, Parser, Rule, optional, parts, required};
use super::{Type, TypeKind};
use crate::base::limits;

impl Parser<'_> {
    pub fn ty(&mut self, node: Node<'_>) -> Parsed<Type> {
        let span = self.span(&node);
        let mut sides = self.chain(node.clone(), limits::TYPE_DEPTH, Self::abstractions)?;
        let mut ty = sides.pop().expect("the grammar requires a type");
        for inputs in sides.into_iter().rev() {
            let span = inputs.span.to(span);
            ty = Type {
                kind: TypeKind::Relation(sequence(inputs), sequence(ty)),
                label: None,
                span,
            };
        }
        self.with_raises(ty, node)
    }

    fn abstractions(&mut self, node: Node<'_>) -> Parsed<Type> {
        let sides = self.chain(node, limits::TYPE_DEPTH, Self::product)?.into_iter().rev();
        let abstraction = |body: Type, bound: Type| {
            let (label, span) = (bound.label.clone(), bound.span.to(body.span));
            Type { kind: TypeKind::Abstraction(vec![bound, body]), label, span }
        };
        Ok(sides.reduce(abstraction).expect("the grammar requires a type"))
    }

    pub fn product(&mut self, node: Node<'_>) -> Parsed<Type> {
        let span = self.span(&node);
        Ok(match <[Type; 1]>::try_from(self.chain(node, limits::WIDTH, Self::applied)?) {
            Ok([only]) => only,
            Err(factors) => Type { kind: TypeKind::Product(factors), label: None, span },
        })
    }

    fn applied(&mut self, node: Node<'_>) -> Parsed<Type> {
        let parts = &mut parts(node);
        let label = optional(parts, Rule::label).map(|label| self.name(&label));
        let head = required(parts);
        let span = self.span(&head);
        let kind = match head.as_rule() {
            Rule::type_variable => TypeKind::Variable(self.name(&head)),
            Rule::path => TypeKind::Applied(Vec::new(), self.path(&head)),
            _ => TypeKind::Group(self.chain(head, limits::WIDTH, Self::ty)?),
        };
        let mut ty = Type { kind, label: None, span };
        for (depth, path) in parts.enumerate() {
            let span = span.to(self.span(&path));
            if depth == limits::TYPE_DEPTH {
                return self.refuse(span, format!("this type nests more than {depth} deep"));
            }
            let is_unit = matches!(&ty.kind, TypeKind::Group(parts) if parts.is_empty());
            let arguments = if is_unit { vec![ty] } else { sequence(ty) };
            ty = Type { kind: TypeKind::Applied(arguments, self.path(&path)), label: None, span };
        }
        Ok(Type { label, ..ty })
    }

    fn chain(
        &mut self,
        node: Node<'_>,
        limit: usize,
        link: fn(&mut Self, Node<'_>) -> Parsed<Type>,
    ) -> Parsed<Vec<Type>> {
        if parts(node.clone()).count() > limit {
            return self
                .refuse(self.span(&node), format!("this type joins more than {limit} others"));
        }
        parts(node)
            .filter(|part| part.as_rule() != Rule::raises)
            .map(|part| link(self, part))
            .collect()
    }
}

impl Type {
    pub fn has_variables(&self) -> bool {
        match &self.kind {
            TypeKind::Variable(_) => true,
            TypeKind::Raises(both) => both.iter().any(Self::has_variables),
            TypeKind::Applied(parts, _)
            | TypeKind::Product(parts)
            | TypeKind::Abstraction(parts)
            | TypeKind::Group(parts) => parts.iter().any(Self::has_variables),
            TypeKind::Relation(inputs, outputs) => {
                inputs.iter().chain(outputs).any(Self::has_variables)
            }
        }
    }
}

fn sequence(ty: Type) -> Vec<Type> {
    match ty.kind {
        TypeKind::Group(types) => types,
        _ => vec![ty],
    }
}
