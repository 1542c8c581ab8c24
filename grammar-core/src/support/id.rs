//! Typed indices.

/// A typed index into a list.
pub trait Id: Copy {
    /// The id of the entry at `index`.
    fn new(index: usize) -> Self;
    /// The position of this id's entry.
    fn index(self) -> usize;
}

impl Id for usize {
    #[inline(always)]
    fn new(index: usize) -> Self {
        index
    }

    #[inline(always)]
    fn index(self) -> usize {
        self
    }
}

/// Declares a typed index. With `for Owner.field: Entry`, it also indexes `Owner`.
#[doc(hidden)]
#[macro_export]
macro_rules! id {
    ($(#[$doc:meta])* $name:ident $(for $owner:ident.$field:ident: $entry:ty)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::support::Id for $name {
            // Limits keep every list far shorter than 2³² entries.
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        $(
            impl ::std::ops::Index<$name> for $owner {
                type Output = $entry;

                #[inline(always)]
                fn index(&self, id: $name) -> &$entry {
                    &self.$field.as_slice()[id.0 as usize]
                }
            }

            impl ::std::ops::IndexMut<$name> for $owner {
                #[inline(always)]
                fn index_mut(&mut self, id: $name) -> &mut $entry {
                    &mut self.$field.as_mut_slice()[id.0 as usize]
                }
            }
        )?
    };
}
