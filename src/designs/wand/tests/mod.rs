mod free;
mod pictures;
mod sigrok;
mod timing;
