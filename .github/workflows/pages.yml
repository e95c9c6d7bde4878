name: Publish the page

on:
  push:
    branches: [main]

permissions: {}

# One at a time, so that an older page cannot replace a newer one.
concurrency: pages

jobs:
  page:
    permissions:
      contents: read
    uses: ./.github/workflows/build-page.yml

  publish:
    needs: page
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: page
          path: site
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site
      - id: deploy
        uses: actions/deploy-pages@v5
