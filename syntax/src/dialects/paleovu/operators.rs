use crate::Role::{Additive, And, Comparison, Division, Multiplication, Not, Or};
use crate::operators::{Level, Operator, op};

const NOT: Operator = op("NOT", Not, "negation of a Boolean").not(&["!"]);
const NEGATE: Operator = op("-", Additive, "change of sign")
    .note("The guide gives the sign no level; Fixity assumes that of `NOT`.");
const STAR: Operator = op("*", Multiplication, "multiplication");
const SLASH: Operator = op("/", Division, "division");
const PLUS: Operator = op("+", Additive, "addition");
const MINUS: Operator = op("-", Additive, "subtraction");
const LT: Operator = op("<", Comparison, "less than");
const LE: Operator = op("<=", Comparison, "less than or equal to").not(&["=<"]);
const GT: Operator = op(">", Comparison, "greater than");
const GE: Operator = op(">=", Comparison, "greater than or equal to").not(&["=>"]);
const EQ: Operator = op("=", Comparison, "equal to").not(&["=="]);
const NE: Operator = op("<>", Comparison, "not equal to").or(&["!="]);
const AND: Operator = op("AND", And, "both hold").not(&["&&"]);
const OR: Operator = op("OR", Or, "either holds").not(&["||"]);

pub(super) const LEVELS: &[Level] = &[
    Level::primary("parentheses", &[]),
    Level::prefix("unary", &[NOT, NEGATE]),
    Level::left("multiplying", &[STAR, SLASH]),
    Level::left("adding", &[PLUS, MINUS]),
    Level::left("ordering", &[LT, LE, GT, GE]),
    Level::left("equality", &[EQ, NE]),
    Level::left("and", &[AND]),
    Level::left("or", &[OR]),
];
