//! A model finder for the Alloy language.
