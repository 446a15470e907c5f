// Mesa's software rasteriser has a fast path for a shader that does no more than this.
uniform sampler2D image;
in vec2 corner;

void main() {
    colour = texture(image, corner);
}
