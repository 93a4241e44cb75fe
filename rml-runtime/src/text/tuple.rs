//! Tuples as text.

use super::{Printer, Read, Reader, Show, Unreadable};
use crate::value::More;

impl<T: Show> Show for More<T> {
    fn show(&self, out: &mut Printer) {
        self.0.show_elements(out);
    }
}

impl<T: Read> Read for More<T> {
    const IS_TUPLE: bool = true;

    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        T::read_elements(input).map(More)
    }
}

impl Show for () {
    fn show(&self, out: &mut Printer) {
        out.text("()");
    }
}

impl Read for () {
    const IS_TUPLE: bool = true;

    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        input.expect("(")?;
        input.expect(")")
    }
}

macro_rules! tuples {
    ($First:ident $first:ident) => {};
    ($First:ident $first:ident $($Rest:ident $rest:ident)+) => {
        impl<$First: Show, $($Rest: Show),+> Show for ($First, $($Rest),+) {
            fn show(&self, out: &mut Printer) {
                out.text("(");
                self.show_elements(out);
                out.text(")");
            }

            fn show_elements(&self, out: &mut Printer) {
                let ($first, $($rest),+) = self;
                $first.show(out);
                $(
                    out.text(", ");
                    $rest.show(out);
                )+
            }
        }

        impl<$First: Read, $($Rest: Read),+> Read for ($First, $($Rest),+) {
            const IS_TUPLE: bool = true;

            fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
                input.expect("(")?;
                let tuple = Self::read_elements(input)?;
                input.expect(")")?;
                Ok(tuple)
            }

            fn read_elements(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
                Ok((input.value()?, $({
                    input.expect(",")?;
                    input.value::<$Rest>()?
                }),+))
            }
        }

        tuples!($($Rest $rest)+);
    };
}

tuples!(A a B b C c D d E e F f G g H h I i J j K k L l);
