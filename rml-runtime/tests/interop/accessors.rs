use rml_runtime::{List, Str};

pub mod lang {
    rml_runtime::rml! {
        datatype shape = Rect of name: string * width: int * height: int
                       | Square of name: string * width: int
                       | Height of name: string * size: real
                       | Group of parts: shape list * name: string * size: int
        located datatype 'a tree = Leaf of value: 'a | Node of left: 'a tree * value: 'a * loop: bool
        datatype wide = Wide of int * int * int * int * int * int * int * int * int * int * int
                              * eleventh: int * last: string
        datatype word = Word of text: string
        datatype line = Line of text: string
        datatype inner = Inner of whole: inner | Nothing
    }
}

use lang::{Shape, Tree};

#[test]
fn a_field_of_every_constructor_needs_no_option() {
    let group = Shape::group(List::from([Shape::square("s", 2)]), "g", 1);
    assert_eq!(group.name(), "g");
    assert_eq!(group.parts().unwrap().len(), 1);
    assert_eq!(Shape::rect("r", 1, 2).parts(), None);
    let wide = lang::Wide::wide(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "end");
    assert_eq!((wide.eleventh(), wide.last().to_str()), (11, Some("end")));
    assert_eq!(lang::Inner::inner(lang::Inner::Nothing).whole(), Some(&lang::Inner::Nothing));
}

#[test]
fn accessors_look_through_spans() {
    let tree = Tree::node(Tree::leaf(1).at(0..1), 2, true).at(0..5);
    assert_eq!((tree.value(), tree.left().unwrap().value(), tree.loop_()), (&2, &1, Some(true)));
}

impl Shape {
    fn width(&self) -> &str {
        "the user's"
    }
}

trait Measured {
    fn size(&self) -> &str {
        "the trait's"
    }

    fn left(&self) -> &str {
        "the trait's"
    }
}

impl Measured for Shape {}
impl Measured for Tree<bool> {}

impl std::ops::Deref for lang::Word {
    type Target = Str;

    fn deref(&self) -> &Str {
        let Self::Word(text) = self;
        text
    }
}

#[test]
fn accessors_give_way() {
    let rect = Shape::rect("r", 1, 2);
    assert_eq!((rect.width(), rect.size()), ("the user's", "the trait's"));
    assert_eq!(Tree::leaf(true).left(), "the trait's");
    assert_eq!(((*rect).width(), rect.height()), (Some(1), Some(2)));
    assert_eq!(Shape::height("h", 1.0).height(), None);
    assert_eq!(lang::Word::word("four").len(), 4);
    assert_eq!(lang::Line::line("three").len(), 5);
}
