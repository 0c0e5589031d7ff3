//! Ids: numbers that index one table each, as types of their own, so that one cannot be taken for another.

/// Declares an id, as in `id! { pub(crate) struct NodeId(u32); }`.
macro_rules! id {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident($number:ty);) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name($visibility $number);

        // No id needs all of these.
        #[allow(dead_code)]
        impl $name {
            /// Whoever fills the table keeps it small enough for its indices to fit.
            #[inline(always)]
            $visibility const fn new(index: usize) -> Self {
                $name(index as $number)
            }

            #[inline(always)]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }

            /// The ids of a table with this many rows.
            #[inline]
            $visibility fn below(
                count: usize,
            ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<> {
                (0..count).map($name::new)
            }

            /// The ids from the first on, to number the rows of a table with.
            #[inline]
            $visibility fn all() -> impl Iterator<Item = Self> + Clone {
                (0..).map($name::new)
            }
        }
    };
}

pub(crate) use id;
