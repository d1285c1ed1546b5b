mod expressions;
mod flow;
mod programs;
