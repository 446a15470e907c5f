uniform sampler2D image;

void main() {
    colour = textureLod(image, 0.5 + vec2(0.5, -0.5) * screen, 0.0);
}
