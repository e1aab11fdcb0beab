use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

use crate::model::Shape;
use crate::read::json::Json;
use crate::read::nets::Budget;
use crate::read::points::Table;
use crate::read::text::{self, quoted};
use crate::read::{Fault, file};

/// How deep curves may lie within the definitions of other shapes.
const MAX_NESTING: usize = 16;

/// A scene can read no other kind of file, so that opening a stranger's cannot show private text.
const TABLE_EXTENSIONS: [&str; 3] = ["csv", "tsv", "txt"];

/// The CSV files of a scene, by the path that it gives.
pub(super) type Tables = BTreeMap<String, Arc<Table>>;

/// What the objects of one scene share while they are read.
pub(super) struct Context<'a> {
    folder: Option<&'a Path>,
    budget: Budget,
    depth: Cell<usize>,
    pub tables: RefCell<Tables>,
}

impl<'a> Context<'a> {
    pub fn new(text: &str, folder: Option<&'a Path>) -> Self {
        Self { folder, budget: Budget::for_text(text), depth: Cell::new(0), tables: RefCell::default() }
    }

    /// Counts control points that `maker` is about to make against the file's limit.
    pub fn reserve(&self, maker: Json, points: usize) -> Result<(), Fault> {
        maker.blame(self.budget.spend(points))
    }

    /// Counts a shape, which `maker` made, against the file's limit.
    pub fn charge(&self, maker: Json, shape: &Shape) -> Result<(), Fault> {
        let points = match shape {
            Shape::Curve(curve) => curve.points().len(),
            Shape::Face(face) => face.surface().points().len(),
            Shape::Implicit(_) => super::implicit::COST,
        };
        self.reserve(maker, points)
    }

    /// Reads a shape that is a part of another's definition.
    pub fn nested<T>(&self, json: Json, read: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth.get() == MAX_NESTING {
            return Err(json.fault(format_args!("shapes are nested deeper than the limit of {MAX_NESTING}")));
        }
        self.depth.update(|depth| depth + 1);
        let result = read();
        self.depth.update(|depth| depth - 1);
        result
    }

    /// A list of points, or the table of the CSV file that `points` names.
    pub fn table(&self, points: Json) -> Result<Arc<Table>, Fault> {
        if !points.is_string() {
            return Ok(Arc::new(Table { points: points.points()?, ..Table::default() }));
        }
        let link = points.string()?;
        if let Some(table) = self.tables.borrow().get(&*link) {
            return Ok(Arc::clone(table));
        }
        let table = self.load(&link).map_err(|fault| points.fault(format_args!("{}: {fault}", quoted(&link))))?;
        Ok(Arc::clone(self.tables.borrow_mut().entry(link.into()).or_insert(table.into())))
    }

    fn load(&self, link: &str) -> Result<Table, Fault> {
        let folder = self.folder.ok_or_else(|| Fault::whole("only a scene in a file can refer to other files"))?;
        let path = folder.join(link.replace('\\', "/"));
        let extension = path.extension().unwrap_or_default();
        if !TABLE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return Err(Fault::whole(format_args!("a table of points ends in .{}", TABLE_EXTENSIONS.join(", ."))));
        }
        // A pipe or a device might never end.
        let is_file = path.metadata().and_then(|it| it.is_file().then_some(()).ok_or(io::Error::other("not a file")));
        let content = is_file.and_then(|()| file::open(&path)).and_then(file::read).map_err(Fault::whole)?;
        self.budget.spend(content.len() / 64).map_err(Fault::whole)?;
        Table::read(&text::decode(&content))
    }
}
