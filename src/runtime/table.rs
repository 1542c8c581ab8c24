//! Reads packed tables.
//!
//! A table is a byte string, since rustc compiles one of those far faster than an array of
//! numbers. It is taken apart at compile time, so a lookup is a plain index into a static.
//!
//! The bytes are arrays, one after another. An array is its width (one byte: 0, 1, 2 or 4), its
//! length (four bytes), then its numbers, all little-endian. Width 0 means that all are zero.

/// An array of numbers.
#[derive(Clone, Copy)]
pub(crate) enum Array<'t> {
    Zeros(usize),
    Bytes(&'t [u8]),
    Pairs(&'t [[u8; 2]]),
    Quads(&'t [[u8; 4]]),
}

impl Array<'_> {
    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match *self {
            Self::Zeros(_) => 0,
            Self::Bytes(bytes) => bytes[index] as usize,
            Self::Pairs(pairs) => u16::from_le_bytes(pairs[index]) as usize,
            Self::Quads(quads) => u32::from_le_bytes(quads[index]) as usize,
        }
    }

    #[inline(always)]
    pub const fn len(&self) -> usize {
        match *self {
            Self::Zeros(len) => len,
            Self::Bytes(bytes) => bytes.len(),
            Self::Pairs(pairs) => pairs.len(),
            Self::Quads(quads) => quads.len(),
        }
    }
}

/// A two-dimensional table. Its first array holds its layout, 0 or 1, and its width.
#[derive(Clone, Copy)]
pub(super) enum Matrix<'t> {
    /// Row after row, each `width` long.
    Dense { width: usize, values: Array<'t> },
    /// A cell is the first of these that applies.
    Sparse {
        /// `values[bases[row] + column]`, if `checks` holds `column + 1` at that index.
        values: Array<'t>,
        checks: Array<'t>,
        bases: Array<'t>,
        /// `usual[column]`, if that bit is set in mask `mask_of[row]`. A mask is whole bytes.
        usual: Array<'t>,
        mask_of: Array<'t>,
        masks: Array<'t>,
        width: usize,
        /// `defaults[row]`.
        defaults: Array<'t>,
    },
}

impl Matrix<'_> {
    pub fn columns(&self) -> usize {
        let (Self::Dense { width, .. } | Self::Sparse { width, .. }) = self;
        *width
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> usize {
        match self {
            Self::Dense { width, values } => values.get(row * width + column),
            Self::Sparse { values, checks, bases, usual, mask_of, masks, width, defaults } => {
                let index = bases.get(row) + column;
                if index < checks.len() && checks.get(index) == column + 1 {
                    values.get(index)
                } else if masks.get(mask_of.get(row) * width.div_ceil(8) + column / 8)
                    >> (column % 8)
                    & 1
                    != 0
                {
                    usual.get(column)
                } else {
                    defaults.get(row)
                }
            }
        }
    }
}

/// The bytes that are still to be read.
pub(crate) struct Reader<'t>(pub &'t [u8]);

impl<'t> Reader<'t> {
    const fn take(&mut self, count: usize) -> &'t [u8] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    pub const fn array(&mut self) -> Array<'t> {
        let width = self.take(1)[0] as usize;
        let len = Array::Quads(self.take(4).as_chunks().0).get(0);
        let bytes = self.take(width * len);
        match width {
            0 => Array::Zeros(len),
            1 => Array::Bytes(bytes),
            2 => Array::Pairs(bytes.as_chunks().0),
            _ => Array::Quads(bytes.as_chunks().0),
        }
    }

    pub(super) const fn matrix(&mut self) -> Matrix<'t> {
        let header = self.array();
        let (width, values) = (header.get(1), self.array());
        if header.get(0) == 0 {
            return Matrix::Dense { width, values };
        }
        Matrix::Sparse {
            values,
            checks: self.array(),
            bases: self.array(),
            defaults: self.array(),
            usual: self.array(),
            mask_of: self.array(),
            masks: self.array(),
            width,
        }
    }
}
