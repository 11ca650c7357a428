//! A bounded relational model finder with integers and time.
