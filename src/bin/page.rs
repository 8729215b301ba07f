fn main() {
    pfail::start_page();
}
