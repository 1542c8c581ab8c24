//! Defines a table once, and derives its reader and its writer.
//!
//! The fields of a table come one after another. A number or a flag is four bytes, little-endian.

use alloc::vec::Vec;

/// Something that is read from bytes.
pub trait Packed {
    /// What is written to make those bytes.
    type Parts;

    /// Appends the bytes.
    fn write(parts: &Self::Parts, bytes: &mut Vec<u8>);

    /// The bytes.
    fn pack(parts: &Self::Parts) -> Vec<u8> {
        let mut bytes = Vec::new();
        Self::write(parts, &mut bytes);
        bytes
    }
}

impl Packed for usize {
    type Parts = usize;

    fn write(&number: &usize, bytes: &mut Vec<u8>) {
        let number = u32::try_from(number).expect("the limits keep every number within 32 bits");
        bytes.extend_from_slice(&number.to_le_bytes());
    }
}

impl Packed for bool {
    type Parts = bool;

    fn write(&flag: &bool, bytes: &mut Vec<u8>) {
        usize::write(&flag.into(), bytes);
    }
}

/// The bytes that are still to be read.
pub struct Reader<'t>(pub &'t [u8]);

impl<'t> Reader<'t> {
    pub(crate) const fn take(&mut self, count: usize) -> &'t [u8] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    pub(crate) const fn number(&mut self) -> usize {
        u32::from_le_bytes(self.take(4).as_chunks().0[0]) as usize
    }
}

/// The type of a field, or an expression that reads it. A trait cannot be called at compile time.
macro_rules! field {
    (type usize $lifetime:lifetime) => { usize };
    (type bool $lifetime:lifetime) => { bool };
    (type $table:ident $lifetime:lifetime) => { $table<$lifetime> };
    (read usize $reader:ident) => { $reader.number() };
    (read bool $reader:ident) => { $reader.number() != 0 };
    (read $table:ident $reader:ident) => { $table::read($reader) };
}

/// Defines a table with its `read`, and its parts with their [`Packed::write`]. An enum is the
/// position of its variant, and then that variant's table.
macro_rules! layout {
    (
        $(#[$doc:meta])*
        struct $table:ident, $parts:ident { $($(#[$about:meta])* $name:ident: $kind:ident,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $table<'t> { $($(#[$about])* pub $name: field!(type $kind 't),)* }

        #[doc = concat!("What a `", stringify!($table), "` is written from.")]
        pub struct $parts {
            $($(#[$about])* pub $name: <field!(type $kind 'static) as $crate::Packed>::Parts,)*
        }

        impl<'t> $table<'t> {
            /// Takes the table apart.
            pub const fn read(reader: &mut $crate::Reader<'t>) -> Self {
                Self { $($name: field!(read $kind reader),)* }
            }
        }

        impl $crate::Packed for $table<'_> {
            type Parts = $parts;

            fn write(parts: &$parts, bytes: &mut alloc::vec::Vec<u8>) {
                $(<$kind as $crate::Packed>::write(&parts.$name, bytes);)*
            }
        }
    };
    (
        $(#[$doc:meta])*
        enum $table:ident, $parts:ident { $($(#[$about:meta])* $name:ident($kind:ident),)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[allow(clippy::large_enum_variant, reason = "it is a constant, and cannot be boxed")]
        pub enum $table<'t> { $($(#[$about])* $name($kind<'t>),)* }

        #[doc = concat!("What a `", stringify!($table), "` is written from.")]
        #[allow(clippy::large_enum_variant, reason = "it is made once, and then written")]
        pub enum $parts { $($(#[$about])* $name(<$kind<'static> as $crate::Packed>::Parts),)* }

        const _: () = {
            enum Tag { $($name,)* }

            impl<'t> $table<'t> {
                /// Takes the table apart.
                pub const fn read(reader: &mut $crate::Reader<'t>) -> Self {
                    match reader.number() {
                        $(tag if tag == Tag::$name as usize => Self::$name($kind::read(reader)),)*
                        _ => panic!("a table starts with the tag that its writer gave it"),
                    }
                }
            }

            impl $crate::Packed for $table<'_> {
                type Parts = $parts;

                fn write(parts: &$parts, bytes: &mut alloc::vec::Vec<u8>) {
                    match parts {
                        $($parts::$name(parts) => {
                            <usize as $crate::Packed>::write(&(Tag::$name as usize), bytes);
                            <$kind as $crate::Packed>::write(parts, bytes);
                        })*
                    }
                }
            }
        };
    };
}
