//! A chart in each format. pgfplots lays a chart out itself; SVG and PDF share one `drawing`.

mod drawing;
mod pdf;
mod pgfplots;
mod svg;

use super::Plot;

impl Plot {
    /// Its files: each extension, with the contents.
    pub(crate) fn files(&self) -> [(&'static str, Vec<u8>); 3] {
        let drawing = drawing::Drawing::of(&self.chart);
        [
            ("svg", svg::write(&drawing).into()),
            ("pdf", pdf::write(&drawing)),
            ("tex", pgfplots::write(&self.chart, &self.caption).into()),
        ]
    }

    pub(in crate::report) fn svg(&self) -> String {
        svg::write(&drawing::Drawing::of(&self.chart))
    }
}
