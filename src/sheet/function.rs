//! The built-in functions.
//!
//! To add one, add a row to the table below. The compiler then lists each `match` that must give it a meaning.

/// Makes the enum and the list of all functions from one table, so that the two cannot disagree.
macro_rules! functions {
    ($($variant:ident: $signature:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function {
            $($variant,)+
        }

        impl Function {
            /// Every function, with its signature.
            pub const ALL: [(Self, &str); [$($signature),+].len()] = [$((Self::$variant, $signature)),+];

            /// How it is called, as the user is shown: `atan2(y, x)`.
            pub fn signature(self) -> &'static str {
                match self {
                    $(Self::$variant => $signature,)+
                }
            }
        }
    };
}

// The name and the arity are read from the signature. A final `…` allows any number of arguments from one up.
functions! {
    Sqrt: "sqrt(x)",
    Cbrt: "cbrt(x)",
    Exp: "exp(x)",
    Ln: "ln(x)",
    Log10: "log10(x)",
    Sin: "sin(angle)",
    Cos: "cos(angle)",
    Tan: "tan(angle)",
    Asin: "asin(x)",
    Acos: "acos(x)",
    Atan: "atan(x)",
    Atan2: "atan2(y, x)",
    Sinh: "sinh(x)",
    Cosh: "cosh(x)",
    Tanh: "tanh(x)",
    Abs: "abs(x)",
    Min: "min(a, b, …)",
    Max: "max(a, b, …)",
    Hypot: "hypot(a, b, …)",
    Floor: "floor(x)",
    Ceil: "ceil(x)",
    If: "if(condition, a, b)",
}

impl Function {
    pub fn name(self) -> &'static str {
        self.signature().split('(').next().unwrap_or_default()
    }

    /// The function with this name, in any mix of upper and lower case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().map(|entry| entry.0).find(|function| function.name().eq_ignore_ascii_case(name))
    }

    /// How many arguments it takes, or `None` for one or more.
    pub fn arity(self) -> Option<usize> {
        (!self.signature().contains('…')).then(|| self.signature().split(',').count())
    }
}

#[cfg(test)]
mod tests {
    use super::Function;
    use crate::sheet::diagnostic::SyntaxError;
    use crate::sheet::{ExprKind, parser};

    /// This fails for a new row whose name is taken or is not one word.
    #[test]
    fn each_function_is_read_with_its_own_arity_and_no_other() {
        for (function, signature) in Function::ALL {
            for count in 0..=signature.split(',').count() + 1 {
                let text = format!("y = {}({})", function.name(), vec!["x"; count].join(", "));
                let (sheet, diagnostics) = parser::parse(&text);
                let causes: Vec<_> = diagnostics.into_iter().map(|diagnostic| diagnostic.cause).collect();
                if function.arity().map_or(count > 0, |arity| count == arity) {
                    assert_eq!(causes, [], "{text}");
                    let call = &sheet.exprs[count].kind;
                    assert!(matches!(call, ExprKind::Call(called, _) if *called == function), "{text}");
                } else {
                    assert_eq!(
                        causes,
                        [SyntaxError::WrongArgumentCount { function, found: count }],
                        "{text}"
                    );
                }
            }
        }
    }
}
