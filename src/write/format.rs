use std::fmt;
use std::path::{Path, PathBuf};

/// A kind of output file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Bare triangles.
    Stl,
    /// Triangles and lines, with normals.
    Ply,
    /// Wavefront OBJ: triangles and lines, with names, normals and uv. Colours go in an `.mtl` file beside it.
    Obj,
    /// Binary glTF 2.0: the assembly tree with names and colours, and each part once.
    Glb,
    /// 3MF: welded triangles with units and colours, and each part once.
    ThreeMf,
    /// A drawing of curves that lie in one plane.
    Svg,
}

impl Format {
    /// The second file that saving to `path` may write: an OBJ's materials, if the model has colours.
    pub fn companion(self, path: impl AsRef<Path>) -> Option<PathBuf> {
        (self == Self::Obj).then(|| super::obj::library_path(path.as_ref()))
    }

    /// Every format.
    pub const ALL: &[Self] = &[Self::Stl, Self::Ply, Self::Obj, Self::Glb, Self::ThreeMf, Self::Svg];

    /// The format that a file's extension names, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Self::from_extension(path.as_ref().extension()?.to_str()?)
    }

    /// The format of an extension without its dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.extension().eq_ignore_ascii_case(extension))
    }

    /// Its extension, in lower case and without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Stl => "stl",
            Self::Ply => "ply",
            Self::Obj => "obj",
            Self::Glb => "glb",
            Self::ThreeMf => "3mf",
            Self::Svg => "svg",
        }
    }

    pub(super) fn holds_curves(self) -> bool {
        !matches!(self, Self::Stl | Self::ThreeMf)
    }

    /// Every extension, for messages.
    pub(super) fn list() -> String {
        Self::ALL.iter().map(|format| format!(".{}", format.extension())).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.extension().to_ascii_uppercase())
    }
}
