//! The order in which nodes are eliminated: nested dissection of the periodic grid.

use std::ops::Range;

/// Visits the grid points `(column, row)` with 0 < row < `height`, in elimination order.
/// The top row is the seam of the period. Only every `degree`-th line separates elements.
pub(super) fn dissect(width: usize, height: usize, degree: usize, visit: impl FnMut(usize, usize)) {
    Dissection { degree, visit }.ring(0..width, height - 1);
}

struct Dissection<F> {
    degree: usize,
    visit: F,
}

impl<F: FnMut(usize, usize)> Dissection<F> {
    /// The period closes the grid into a ring. One column parts a ring in two, whereas rows must cut
    /// it twice, so columns are cut first while the ring is long.
    fn ring(&mut self, columns: Range<usize>, seam: usize) {
        match self.cut(&columns).filter(|_| 4 * columns.len() > seam) {
            Some(cut) => {
                self.ring(columns.start..cut, seam);
                self.ring(cut + 1..columns.end, seam);
                self.block(cut..cut + 1, 1..seam + 1);
            }
            None => {
                self.rectangle(columns.clone(), 1..seam);
                self.block(columns, seam..seam + 1);
            }
        }
    }

    fn rectangle(&mut self, columns: Range<usize>, rows: Range<usize>) {
        let row_cut = self.cut(&rows);
        let column_cut =
            self.cut(&columns).filter(|_| row_cut.is_none() || columns.len() > rows.len());
        if let Some(cut) = column_cut {
            self.rectangle(columns.start..cut, rows.clone());
            self.rectangle(cut + 1..columns.end, rows.clone());
            self.block(cut..cut + 1, rows);
        } else if let Some(cut) = row_cut {
            self.rectangle(columns.clone(), rows.start..cut);
            self.rectangle(columns.clone(), cut + 1..rows.end);
            self.block(columns, cut..cut + 1);
        } else {
            self.block(columns, rows);
        }
    }

    /// The element edge nearest to the middle, if it has points on both sides.
    fn cut(&self, range: &Range<usize>) -> Option<usize> {
        let cut = (range.start + range.end - 1 + self.degree) / (2 * self.degree) * self.degree;
        (range.start < cut && cut + 1 < range.end).then_some(cut)
    }

    fn block(&mut self, columns: Range<usize>, rows: Range<usize>) {
        for column in columns {
            rows.clone().for_each(|row| (self.visit)(column, row));
        }
    }
}
