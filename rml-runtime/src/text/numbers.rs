//! Numbers and blocks of bytes as text.

use std::any::TypeId;

use super::{Printer, Read, Reader, Show, Unreadable};
use crate::memory::Rc;
use crate::value::{Bytes, U8};

macro_rules! integers {
    ($($type:ty: $plain:ty, $what:literal;)*) => {$(
        impl Show for $type {
            fn show(&self, out: &mut Printer) {
                out.formatted(format_args!("{self}"));
            }
        }

        impl Read for $type {
            fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
                input.number($what, |text| text.parse::<$plain>().ok().map(Self::from))
            }
        }
    )*};
}

integers! {
    U8: u8, "an integer from 0 to 255";
    u16: u16, "an integer from 0 to 65535";
    u32: u32, "an unsigned integer of 32 bits";
    u64: u64, "an unsigned integer of 64 bits";
    i8: i8, "an integer from -128 to 127";
    i16: i16, "an integer of 16 bits";
    i32: i32, "an integer of 32 bits";
    i64: i64, "an integer of 64 bits";
}

macro_rules! floats {
    ($($type:ty)*) => {$(
        impl Show for $type {
            fn show(&self, out: &mut Printer) {
                // Rust writes the shortest digits that read back exactly.
                if self.is_nan() { out.text("nan") } else { out.formatted(format_args!("{self:?}")) }
            }
        }

        impl Read for $type {
            fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
                input.number("a real", |text| text.parse().ok())
            }
        }
    )*};
}

floats!(f32 f64);

impl Show for Bytes {
    fn show(&self, out: &mut Printer) {
        if !out.refers_back(Rc::count(&self.0.0), TypeId::of::<Self>()) {
            out.sequence("bytes", self.iter().copied().map(U8));
        }
    }
}

impl Read for Bytes {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        Ok(input.sequence::<U8>("bytes")?.iter().map(|byte| byte.0).collect())
    }
}
