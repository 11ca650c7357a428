//! The numbers by which the stages refer to what a model declares.

macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its place in the list of its kind.
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// Identifies a sig of a [`Model`](crate::Model).
    pub SigId
}
id! {
    /// Identifies a field of a [`Model`](crate::Model).
    pub FieldId
}
id!(pub(crate) ModuleId);
id!(pub(crate) FunctionId);
id!(pub(crate) VariableId);

impl SigId {
    /// `univ`
    pub const UNIV: Self = Self(0);
    /// `Int`
    pub const INT: Self = Self(1);
    /// `seq/Int`
    pub const SEQ_INT: Self = Self(2);
    /// `String`
    pub const STRING: Self = Self(3);
    /// `none`, which is in no table.
    pub(crate) const NONE: Self = Self(u32::MAX);

    /// The names of the first sigs of every model.
    pub(crate) const BUILTIN: [&str; 4] = ["univ", "Int", "seq/Int", "String"];

    pub(crate) fn builtin(name: &str) -> Option<Self> {
        let listed = Self::BUILTIN.iter().position(|builtin| *builtin == name).map(Self::new);
        listed.or((name == "none").then_some(Self::NONE))
    }
}

impl ModuleId {
    /// The module of the file that is loaded.
    pub(crate) const ROOT: Self = Self(0);
}
