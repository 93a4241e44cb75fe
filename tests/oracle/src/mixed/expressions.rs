//! Random expressions of a sort, over the variables in scope.

use super::generator::{Generator, Variable};
use super::model::{Form, Tree};
use super::signature::{Constructor, Sort};

impl Generator {
    pub fn expression(&mut self, sort: Sort, depth: usize) -> Tree {
        let sort = self.actual(sort);
        if let Some(name) = self.some_bound(sort).filter(|_| self.chance(40)) {
            return Form::Bound(name).of([]);
        }
        let computes = depth > 0 && !self.variables.is_empty();
        if computes
            && self.chance(25)
            && let Some(call) = self.shorthand(Some(sort))
        {
            return call;
        }
        let is_opaque = sort == Sort::Item;
        let usable =
            |it: &Variable| it.sort == sort && (depth > 0 || is_opaque || it.parameters.is_empty());
        if let Some(variable) = self.some_variable(usable).filter(|_| is_opaque || self.chance(65))
        {
            return Form::Variable(variable.name).of(self.arguments(&variable.parameters, depth));
        }
        match sort {
            Sort::Abstraction(bound, body) => {
                let (name, body) = self.under(*bound, |g| g.expression(*body, depth));
                Form::Binder(name).of([body])
            }
            Sort::Int if computes && self.variables.iter().any(|it| it.sort == Sort::Table) => {
                Form::Call("map_size").of(self.arguments(&[Sort::Table], depth))
            }
            Sort::Int if computes && self.chance(50) => {
                // A division lets a rule fail after its conditions.
                let name = if self.random.bool() { "int_add" } else { "int_div" };
                Form::Call(name).of(self.arguments(&[Sort::Int; 2], depth))
            }
            Sort::Int => Form::Number(self.random.i64(0..3)).of([]),
            Sort::Table if depth > 0 && self.chance(60) => {
                let sorts = [Sort::Table, Sort::Int, Sort::Int];
                Form::Call("map_set").of(self.arguments(&sorts, depth))
            }
            Sort::Table => Form::Call("map_empty").of([]),
            _ => self.construction(sort, depth),
        }
    }

    fn construction(&mut self, sort: Sort, depth: usize) -> Tree {
        let has_item = !self.is_generic || self.variables.iter().any(|it| it.sort == Sort::Item);
        let can_make = |field: &Sort| match field {
            Sort::Item | Sort::Abstraction(_, Sort::Item) => has_item,
            Sort::Int => true,
            _ => depth > 0,
        };
        let fits = |it: &Constructor| it.sort == sort && it.fields.iter().all(can_make);
        let tag = self.some_constructor(fits).expect("each datatype has a leaf");
        Form::Node(tag).of(self.arguments(tag.fields, depth))
    }

    fn arguments(&mut self, sorts: &[Sort], depth: usize) -> Vec<Tree> {
        let argument = |sort: &Sort| {
            // Else a list would seldom be more than a variable.
            let stays = *sort == Sort::Terms && self.chance(60);
            self.expression(*sort, if stays { depth } else { depth.saturating_sub(1) })
        };
        sorts.iter().map(argument).collect()
    }
}
