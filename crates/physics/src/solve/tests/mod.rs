mod kinds;
mod mathematics;
mod paths;
