mod command;
mod lexers;
