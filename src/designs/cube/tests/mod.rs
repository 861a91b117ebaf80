mod adalight;
mod pictures;
mod spi;
