mod free;
mod pictures;
mod retry;
mod sigrok;
mod timing;
